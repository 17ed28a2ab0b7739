//! The code of docs/guide.md that reads other programs' keys.

use base64ct::{Base64UrlUnpadded, Encoding};
use pkcs8::{PrivateKeyInfoRef, SecretDocument, der::Decode};
use quadres::any::{RsaPrivateKey, paillier};
use quadres::{SysRng, zeroize::Zeroizing};
use std::error::Error;

/// From `openssl genrsa`, which writes PKCS #8, or with `-traditional` PKCS #1.
pub fn rsa_key(pem: &str) -> Result<RsaPrivateKey, Box<dyn Error>> {
    let (label, document) = SecretDocument::from_pem(pem)?;
    let der: &[u8] = match label {
        "PRIVATE KEY" => document.decode_msg::<PrivateKeyInfoRef>()?.private_key.as_bytes(),
        "RSA PRIVATE KEY" => document.as_bytes(),
        other => return Err(format!("cannot read a {other}").into()),
    };
    let fields = pkcs1::RsaPrivateKeyRef::from_der(der)?;
    if fields.other_prime_infos.is_some() {
        return Err("the key has more than two primes".into());
    }
    let [p, q, e] = [fields.prime1, fields.prime2, fields.public_exponent].map(|x| x.as_bytes());
    Ok(RsaPrivateKey::from_primes(p, q, e)?)
}

/// From `pheutil genpkey`. The JSON parser does not wipe its copy of the primes.
pub fn paillier_key(json: &str) -> Result<paillier::SecretKey, Box<dyn Error>> {
    let fields: serde_json::Value = serde_json::from_str(json)?;
    let prime = |name: &str| -> Result<Zeroizing<Vec<u8>>, Box<dyn Error>> {
        let text: &str = fields[name].as_str().ok_or("a prime is missing")?;
        Ok(Zeroizing::new(Base64UrlUnpadded::decode_vec(text)?))
    };
    Ok(paillier::SecretKey::from_primes(&prime("p")?, &prime("q")?, &mut SysRng)?)
}
