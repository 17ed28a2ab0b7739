//! Keys and ciphertexts through serde.

use super::{Ciphertext, PublicKey, SecretKey};

crate::composite::serde_for_keys!(GmPublicKey, GmSecretKey, GmCiphertexts);
