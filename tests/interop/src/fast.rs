//! `fast-paillier`, whose plaintexts are signed.

use crate::{ours, theirs};
use fast_paillier::DecryptionKey;
use fast_paillier::backend::Integer;
use quadres::SysRng;
use quadres::crypto_bigint::{I64, I2048, U2048, U4096};
use quadres::paillier::{Ciphertext, SecretKey2048};
use rand_core::OsRng;

fn signed(x: &I2048) -> Integer {
    if x.is_negative().into() { -theirs(&x.abs()) } else { theirs(&x.abs()) }
}

fn both_ways(key: &SecretKey2048, peer: &DecryptionKey) {
    let (public, peer_public) = (key.public_key(), peer.encryption_key());
    let half: I2048 = *(public.n() >> 1u32).as_int();
    for value in [I2048::ZERO, I2048::from(-42), half, half.wrapping_neg()] {
        let plaintext: U2048 = public.plaintext_from_signed(&value).unwrap();
        let (received, nonce) =
            peer_public.encrypt_with_random(&mut OsRng, &signed(&value)).unwrap();
        let ciphertext = Ciphertext::from_uint::<{ U4096::LIMBS }>(ours(&received));
        assert_eq!(public.plaintext_to_signed(&key.decrypt(&ciphertext).unwrap()), Ok(value));
        assert_eq!(*key.recover_randomness(&ciphertext).unwrap(), ours(&nonce));
        assert_eq!(public.encrypt_with_randomness(&plaintext, &ours(&nonce)), Ok(ciphertext));

        for sent in [public.encrypt(&plaintext, &mut SysRng), key.encrypt(&plaintext, &mut SysRng)]
        {
            let sent: U4096 = sent.unwrap().to_uint();
            assert_eq!(peer.decrypt(&theirs(&sent)).unwrap(), signed(&value));
        }
        let product: U4096 = public.mul(&ciphertext, &I64::from(-7), 3).unwrap().to_uint();
        assert_eq!(theirs(&product), peer_public.omul(&Integer::from(-7), &received).unwrap());
    }
}

pub fn exchange() {
    let key = SecretKey2048::generate(&mut SysRng).unwrap();
    let [p, q] = key.primes().map(theirs);
    both_ways(&key, &DecryptionKey::from_primes(p, q).unwrap());

    // Its own keys have safe primes, which take it minutes to find. Two plain ones may multiply to 2047 bits.
    let [p, q] = [(); 2].map(|()| Integer::generate_prime(&mut OsRng, 1024));
    let peer = DecryptionKey::from_primes(p, q).unwrap();
    both_ways(
        &SecretKey2048::from_primes(&ours(peer.p()), &ours(peer.q()), &mut SysRng).unwrap(),
        &peer,
    );
}
