//! Paillier against `fast-paillier` and bare GMP. The rows are compiled once for each copy of the crate.

use super::library::paillier::{Ciphertext, SecretKey};
use super::library::{Backend, Modulus, backend};
use crate::inputs::{self, COUNT, gmp, peer_integer};
use crate::race::{Table, Target};
use crypto_bigint::{U64, U256, U2048, Uint, nlimbs};
use fast_paillier::DecryptionKey;
use fast_paillier::backend::Integer;
use rand_chacha_03::ChaCha20Rng as PeerRng;
use rand_chacha_03::rand_core::SeedableRng;
use std::hint::black_box;

const PEER: &str = "fast-paillier";
const BATCH: usize = 8;
const DECRYPTIONS: usize = 64;
const SUMMANDS: usize = 1024;

fn target(avx512: (f64, f64), avx2: (f64, f64)) -> Target {
    Some(if backend() == Backend::Avx512 { avx512 } else { avx2 })
}

/// One key on both sides, with [`DECRYPTIONS`] ciphertexts of the first plaintexts. `W` is `2 * L`.
struct Field<'a, const W: usize, const L: usize, const H: usize> {
    table: &'a Table,
    key: SecretKey<L, H>,
    peer: DecryptionKey,
    plain: Vec<Uint<L>>,
    sent: Vec<Ciphertext<L>>,
    peer_sent: Vec<Integer>,
}

impl<'a, const W: usize, const L: usize, const H: usize> Field<'a, W, L, H> {
    fn new(table: &'a Table) -> Self {
        let key = SecretKey::generate(&mut inputs::rng(0)).expect("the generator is sound");
        let [p, q] = key.primes().map(peer_integer);
        let peer = DecryptionKey::from_primes(p, q).expect("the primes are sound");
        // The peer's plaintexts are signed, so these stay under half of n.
        let n = key.public_key().n().to_odd().expect("it is odd");
        let plain: Vec<Uint<L>> = inputs::below(&n, 1).iter().map(|m| m >> 1u32).collect();
        let mut sent = vec![Ciphertext::default(); DECRYPTIONS];
        key.public_key()
            .encrypt_batch(&plain[..DECRYPTIONS], &mut sent, &mut inputs::rng(0))
            .expect("the plaintexts are in range");
        let peer_sent: Vec<Integer> = sent.iter().map(Self::theirs).collect();
        for index in 0..BATCH {
            assert_eq!(key.decrypt(&sent[index]), Ok(plain[index]));
            assert_eq!(peer.decrypt(&peer_sent[index]).ok(), Some(peer_integer(&plain[index])));
        }
        Self { table, key, peer, plain, sent, peer_sent }
    }

    fn theirs(ciphertext: &Ciphertext<L>) -> Integer {
        peer_integer(&ciphertext.to_uint::<W>())
    }

    /// Races two calls that each do so many `items` of the work.
    fn row<A, B>(
        &self,
        (work, items): (&str, usize),
        peer: (&str, Target),
        ours: impl FnMut(usize) -> A,
        theirs: impl FnMut(usize) -> B,
    ) {
        let work: String = format!("Paillier {work}, {} bits", Uint::<L>::BITS);
        self.table.calls((&work, items), peer, ours, theirs);
    }

    fn encryption(&self) {
        let (public, plain) = (self.key.public_key(), &self.plain);
        let peer_plain: Vec<Integer> = plain.iter().map(peer_integer).collect();
        let (rng, peer_rng) = (&mut inputs::rng(1), &mut PeerRng::seed_from_u64(0));
        let mut peer_encrypts = |index: usize| {
            self.peer.encryption_key().encrypt_with_random(peer_rng, &peer_plain[index % COUNT])
        };
        let peer = (PEER, target((4.0, 7.0), (2.5, 3.0)));
        self.row(
            ("encryption", 1),
            peer,
            |index| public.encrypt(&plain[index % COUNT], rng),
            &mut peer_encrypts,
        );
        let out = &mut [Ciphertext::default(); BATCH];
        self.row(
            ("encryption in a batch", BATCH),
            peer,
            |index| public.encrypt_batch(&plain[index * BATCH % COUNT..][..BATCH], out, rng),
            |index| (0..BATCH).for_each(|lane| _ = black_box(peer_encrypts(index * BATCH + lane))),
        );
        self.row(
            ("encryption with the secret key", 1),
            (PEER, None),
            |index| self.key.encrypt(&plain[index % COUNT], rng),
            |index| self.peer.encrypt_with_random(peer_rng, &peer_plain[index % COUNT]),
        );
    }

    fn against_twice_the_width(&self) {
        let (public, unit) = (self.key.public_key(), |index: usize| &self.plain[index % COUNT]);
        let square: Uint<W> = public.n().resize::<W>().wrapping_mul(public.n());
        let square = Modulus::new(&square.to_odd().expect("n is odd"));
        let ours = |index| public.encrypt_with_randomness(&Uint::ZERO, unit(index));
        let plain_power = |index| square.pow_vartime(&unit(index).resize(), public.n());
        assert_eq!(ours(0), Ok(Ciphertext::from_uint(plain_power(0))));
        let peer = ("our `pow_vartime` at twice the width", None);
        self.row(("encryption with given randomness", 1), peer, ours, plain_power);
    }

    fn decryption(&self) {
        let single = |index: usize| self.key.decrypt(&self.sent[index % DECRYPTIONS]);
        let peer = (PEER, target((3.0, 5.0), (1.1, 1.7)));
        self.row(("decryption", 1), peer, single, |index| {
            self.peer.decrypt(&self.peer_sent[index % DECRYPTIONS])
        });
        let out = &mut [Uint::ZERO; DECRYPTIONS];
        self.key.decrypt_batch(&self.sent, out).expect("the ciphertexts are sound");
        assert_eq!(out[..], self.plain[..DECRYPTIONS]);
        self.row(
            ("decryption in a batch", DECRYPTIONS),
            ("our `decrypt`", target((1.5, 3.0), (1.5, 2.2))),
            |_| self.key.decrypt_batch(&self.sent, out),
            |_| (0..DECRYPTIONS).for_each(|index| _ = black_box(single(index))),
        );
    }

    fn sums(&self) {
        let (public, place) = (self.key.public_key(), |index: usize| index % DECRYPTIONS);
        let ours = |index| public.add(&self.sent[place(index)], &self.sent[place(index + 1)]);
        let theirs = |index| {
            self.peer
                .encryption_key()
                .oadd(&self.peer_sent[place(index)], &self.peer_sent[place(index + 1)])
        };
        assert_eq!(ours(0).as_ref().map(Self::theirs).ok(), theirs(0).ok());
        self.row(("`add`", 1), (PEER, Some((1.5, 2.0))), ours, theirs);
        let less = |index| public.sub(&self.sent[place(index)], &self.sent[place(index + 1)]);
        let their_less = |index| {
            self.peer
                .encryption_key()
                .osub(&self.peer_sent[place(index)], &self.peer_sent[place(index + 1)])
        };
        assert_eq!(less(0).as_ref().map(Self::theirs).ok(), their_less(0).ok());
        self.row(("`sub`", 1), (PEER, None), less, their_less);

        let summands: Vec<Ciphertext<L>> =
            (0..SUMMANDS).map(|index| ours(index).expect("both are sound")).collect();
        let factors: Vec<rug::Integer> =
            summands.iter().map(|each| gmp(&each.to_uint::<W>())).collect();
        let square = gmp(public.n()).square();
        let product = |_| {
            factors.iter().fold(rug::Integer::from(1), |mut product, factor| {
                product *= factor;
                product %= &square;
                product
            })
        };
        assert_eq!(public.sum(&summands).map(|sum| gmp(&sum.to_uint::<W>())), Ok(product(0)));
        let peer = ("GMP's product and remainder", target((3.0, 5.0), (1.5, 2.5)));
        self.row(("`sum` of 1,024", SUMMANDS), peer, |_| public.sum(&summands), product);
    }

    /// Every scalar has exactly so many bits.
    fn scalars<const E: usize>(&self, bits: u32, target: Target) {
        let top_bit: Uint<E> = Uint::ONE << (bits - 1);
        let scalars: Vec<Uint<E>> = self
            .plain
            .iter()
            .map(|m| m.resize::<E>() >> (Uint::<E>::BITS - bits) | top_bit)
            .collect();
        let exponents: Vec<rug::Integer> = scalars.iter().map(gmp).collect();
        let bases: Vec<rug::Integer> =
            self.sent.iter().map(|each| gmp(&each.to_uint::<W>())).collect();
        let (public, square) = (self.key.public_key(), gmp(self.key.public_key().n()).square());
        let ours = |index: usize| {
            public.mul_unsigned(&self.sent[index % DECRYPTIONS], &scalars[index % COUNT], bits)
        };
        let power = |index: usize| {
            bases[index % DECRYPTIONS]
                .pow_mod_ref(&exponents[index % COUNT], &square)
                .map(rug::Integer::from)
        };
        assert_eq!(ours(0).map(|product| gmp(&product.to_uint::<W>())).ok(), power(0));
        self.row(
            (&format!("product with a {bits}-bit scalar"), 1),
            ("GMP's `mpz_powm`", target),
            ours,
            power,
        );
        if bits < U256::BITS {
            return;
        }
        let owners = |index: usize| {
            self.key.mul_unsigned(&self.sent[index % DECRYPTIONS], &scalars[index % COUNT], bits)
        };
        let peer_scalars: Vec<Integer> = scalars.iter().map(peer_integer).collect();
        let theirs = |index: usize| {
            self.peer.omul(&peer_scalars[index % COUNT], &self.peer_sent[index % DECRYPTIONS])
        };
        assert_eq!(owners(0), ours(0));
        assert_eq!(owners(0).as_ref().map(Self::theirs).ok(), theirs(0).ok());
        let work = &format!("product with a {bits}-bit scalar and the secret key");
        self.row((work, 1), (PEER, None), owners, theirs);
        self.row((work, 1), ("our product with the public key", None), owners, ours);
    }

    fn race(&self) {
        self.encryption();
        self.against_twice_the_width();
        self.decryption();
        self.sums();
        self.scalars::<{ U64::LIMBS }>(16, target((1.0, 2.0), (1.0, 1.5)));
        self.scalars::<{ U256::LIMBS }>(256, target((3.0, 5.0), (2.0, 2.4)));
        self.scalars::<{ U2048::LIMBS }>(2000, None);
    }
}

pub fn run(table: &Table) {
    Field::<{ nlimbs(4096) }, { nlimbs(2048) }, { nlimbs(1024) }>::new(table).race();
    Field::<{ nlimbs(6144) }, { nlimbs(3072) }, { nlimbs(1536) }>::new(table).race();
    Field::<{ nlimbs(8192) }, { nlimbs(4096) }, { nlimbs(2048) }>::new(table)
        .against_twice_the_width();
}
