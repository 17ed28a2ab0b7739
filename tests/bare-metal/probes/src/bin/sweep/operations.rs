//! The operations that have M in `tests/operations.txt`, in groups with a frame each.

use crate::inputs::{Public, Secrets, integer};
use crate::protocols::{conversions, more_powers, more_roots, safe_primes};
use crate::{BITS, H, L, paillier};
use probes::generators::{noise, script};
use probes::measure;
use quadres::coin_flip::{Alice, Bob, Claim, Offer};
use quadres::composite::{BlumInteger, Semiprime};
use quadres::crypto_bigint::{U64, U128, Uint};
use quadres::gm::{Ciphertext, PublicKey, SecretKey, hazmat};
use quadres::primality::{is_prime, random_prime};
use quadres::rand_core::TryCryptoRng;
use quadres::subtle::{Choice, ConditionallySelectable, ConstantTimeEq};
use quadres::{Modulus, Prime, SecretPrime, Symbol, jacobi, jacobi_signed};

pub const GROUPS: [fn(&Secrets, &Public); 15] = [
    powers,
    more_powers,
    conversions,
    more_roots,
    safe_primes,
    symbols,
    primes,
    generation,
    semiprimes,
    blum_integers,
    encryption,
    paillier::public_key,
    paillier::secret_key,
    paillier::modulus_proof,
    coin_flips,
];

/// Toy keys test each random unit, and real ones do not.
const IS_TOY: bool = BITS < 2048;

impl Secrets {
    pub fn factors(&self) -> [Uint<H>; 2] {
        [self.p, self.q].map(integer)
    }

    pub fn noise(&self) -> impl TryCryptoRng {
        noise(u32::from(self.b.as_words()[0] as u16) | 1)
    }

    /// Leads a search to `p` and then to `q`, which each take eight more draws to confirm. After
    /// that it gives a non-residue of each.
    pub fn finds_factors(&self) -> impl TryCryptoRng {
        script(Uint::<H>::BYTES, |draw| match draw {
            0 => Some(self.p.as_flattened()),
            9 | 18 => Some(self.q.as_flattened()),
            19 => Some(self.decoy.as_flattened()),
            _ => None,
        })
    }

    fn finds_non_residue(&self) -> impl TryCryptoRng {
        script(Uint::<H>::BYTES, |draw| (draw == 0).then_some(self.decoy.as_flattened()))
    }

    fn message(&self) -> [u8; 1] {
        [self.a.as_words()[0] as u8]
    }
}

fn powers(secrets @ Secrets { a, b, .. }: &Secrets, _: &Public) {
    let exponent: U128 = b.resize();
    let n = measure("Modulus::new", || Modulus::new(&secrets.odd));
    measure("Modulus::pow", || n.pow(a, &exponent));
    measure("Modulus::pow_vartime", || n.pow_vartime(a, &U128::MAX));
    measure("Modulus::pow_pair", || Modulus::pow_pair([&n, &n], [a, b], [&exponent; 2]));
    let (bases, exponents, mut out) = ([*a, *b], [exponent; 2], [Uint::ZERO; 2]);
    measure("Modulus::pow_batch", || n.pow_batch(&bases, &exponents, &mut out)).unwrap();

    let (x, y) = (measure("Modulus::residue", || n.residue(a)), n.residue(b));
    measure("Residue::operators", || (-(x.square() * &y) + &x - &y).retrieve());
    drop(measure("Residue::pow", || x.pow(&exponent)));
    measure("Residue::invert", || x.invert());
    let (mut inverse, is_unit) = measure("Residue::invert_or_zero", || x.invert_or_zero());
    measure("Residue::conditional_assign", || inverse.conditional_assign(&y, is_unit)).unwrap();
    measure("Residue::ct_eq", || x.ct_eq(&y));
}

fn symbols(Secrets { a, b, odd, .. }: &Secrets, _: &Public) {
    let symbol = measure("jacobi", || jacobi(a, odd));
    let signed = measure("jacobi_signed", || jacobi_signed(a.as_int(), odd));
    measure("Symbol::operators", || {
        let chosen = Symbol::conditional_select(&symbol, &-signed, symbol.is_one()) * symbol;
        (chosen.is_zero() ^ chosen.is_minus_one() ^ chosen.ct_eq(&signed), chosen.to_i8())
    });
    let (n, values, mut out) = (Modulus::new(odd), [*a, *b], [Symbol::ZERO; 2]);
    measure("Modulus::jacobi_batch", || n.jacobi_batch(&values, &mut out)).unwrap();
}

fn primes(secrets: &Secrets, public: &Public) {
    let a = &secrets.a.resize();
    let names = ["Prime::sqrt(3-mod-4)", "Prime::sqrt(5-mod-8)", "Prime::sqrt(1-mod-8)"];
    for (name, p) in names.into_iter().zip(&public.primes) {
        let p = Prime::new_vartime(p).unwrap();
        measure(name, || p.sqrt(a));
    }
    let p = Prime::new_vartime(&public.primes[0]).unwrap();
    let _ = measure("Prime::legendre", || p.legendre(a));
    let (blum, rng) = (secrets.factors()[0], &mut secrets.noise());
    let bounded = || SecretPrime::with_two_adicity_bound(&blum, 1, rng);
    measure("SecretPrime::with_two_adicity_bound", bounded).unwrap();

    assert!(measure("is_prime", || is_prime(&secrets.prime)));
    let rng = &mut secrets.finds_non_residue();
    let p = measure("SecretPrime::new", || SecretPrime::new(&secrets.prime, rng)).unwrap();
    let symbol = measure("SecretPrime::legendre", || p.legendre(a));
    assert_eq!(symbol, measure("SecretPrime::euler_criterion", || p.euler_criterion(a)));
    let root = measure("SecretPrime::sqrt", || p.sqrt(a));
    assert_eq!(bool::from(root.is_none()), symbol == Symbol::MINUS_ONE);
}

fn generation(secrets: &Secrets, _: &Public) {
    let rng = || secrets.finds_factors();
    let p = measure("random_prime", || random_prime::<H, _>(BITS / 2, &mut rng())).unwrap();
    assert!(*p == secrets.factors()[0]);
    measure("SecretPrime::generate", || SecretPrime::<H>::generate(BITS / 2, &mut rng())).unwrap();
    measure("Semiprime::generate", || Semiprime::<L, H>::generate(BITS, &mut rng())).unwrap();
    measure("BlumInteger::generate", || BlumInteger::<L, H>::generate(BITS, &mut rng())).unwrap();
    measure("SecretKey::generate", || SecretKey::<L, H>::generate_insecure(BITS, &mut rng()))
        .unwrap();
}

fn semiprimes(secrets @ Secrets { a, b, .. }: &Secrets, _: &Public) {
    let prepare = |p| SecretPrime::new(&p, &mut secrets.finds_non_residue()).unwrap();
    let [p, q] = [secrets.prime, secrets.factors()[1]].map(prepare);
    let n = measure("Semiprime::from_primes", || Semiprime::<L, H>::from_primes(p, q)).unwrap();
    measure("Semiprime::phi", || n.phi());
    let halves = measure("Semiprime::split", || n.split(a));
    measure("Semiprime::combine", || n.combine(&halves)).unwrap();
    let class = measure("Semiprime::class", || n.class(a));
    let _ = measure("Class::queries", || {
        ([class.is_unit(), class.is_square(), class.is_pseudo_square()], class.symbols())
    });
    measure("Semiprime::sqrt", || n.sqrt(a)).unwrap();
    measure("Semiprime::roots", || n.roots(a)).unwrap();
    measure("Semiprime::pow", || n.pow(a, b)).unwrap();
    // The prime 2^61 - 1 divides no p - 1 of these sets.
    let (value, e) = (n.modulus().residue(a).retrieve(), U64::from_u64((1 << 61) - 1));
    measure("Semiprime::rsa_private", || n.rsa_private(&value, &e)).unwrap();
}

fn blum_integers(secrets: &Secrets, _: &Public) {
    let [p, q] = secrets.factors();
    let n = measure("BlumInteger::from_primes", || BlumInteger::<L, H>::from_primes(&p, &q));
    let n = n.unwrap();
    measure("BlumInteger::principal_root", || n.principal_root(&secrets.a)).unwrap();
    measure("BlumInteger::principal_fourth_root", || n.principal_fourth_root(&secrets.a)).unwrap();
}

fn encryption(secrets @ Secrets { y, .. }: &Secrets, _: &Public) {
    let ([p, q], rng) = (secrets.factors(), &mut secrets.noise());
    let import = || SecretKey::<L, H>::from_primes_insecure(&p, &q, y, rng);
    let key = measure("SecretKey::from_primes", import).unwrap();
    let mut bytes = [0; SecretKey::<L, H>::ENCODED_LEN];
    measure("SecretKey::encode", || key.encode(&mut bytes)).unwrap();
    let decode = if IS_TOY { SecretKey::<L, H>::decode_insecure } else { SecretKey::decode };
    let key = measure("SecretKey::decode", || decode(&bytes)).unwrap();
    trusted_key(&key, &bytes, secrets);

    let (public, message, mut received) = (key.public_key(), secrets.message(), [0]);
    let mut buffer = [Ciphertext::default(); 8];
    measure("PublicKey::encrypt", || public.encrypt(&message, &mut buffer, rng)).unwrap();
    measure("PublicKey::rerandomize_slice", || public.rerandomize_slice(&mut buffer, rng)).unwrap();
    measure("SecretKey::decrypt", || key.decrypt(&buffer, &mut received)).unwrap();
    assert_eq!(received, message);
    measure("PublicKey::xor_plain_slice", || public.xor_plain_slice(&mut buffer, &message))
        .unwrap();
    let bit = (message[0] & 1).into();
    let with_randomness = || hazmat::encrypt_bit_with_randomness(public, bit, y);
    let _ = measure("encrypt_bit_with_randomness", with_randomness).unwrap();
    single_bits(&key, bit, rng);

    let key = SecretKey::<L, H>::generate_insecure(BITS, &mut secrets.finds_factors()).unwrap();
    let encrypt = || key.public_key().encrypt(&message, &mut buffer, rng);
    measure("PublicKey::encrypt(minus-one)", encrypt).unwrap();
}

#[inline(never)]
fn trusted_key(key: &SecretKey<L, H>, bytes: &[u8], secrets: &Secrets) {
    let mut public_bytes = [0; PublicKey::<L>::ENCODED_LEN];
    key.public_key().encode(&mut public_bytes).unwrap();
    let decode =
        if IS_TOY { SecretKey::decode_trusted_insecure } else { SecretKey::decode_trusted };
    let key: SecretKey<L, H> =
        measure("SecretKey::decode_trusted", || decode(bytes, &public_bytes)).unwrap();
    // A stored key's primes work out their generators for each root.
    let [p, _] = key.semiprime().primes();
    measure("SecretPrime::sqrt(stored)", || p.sqrt(&secrets.a.resize()));
}

#[inline(never)]
fn single_bits(key: &SecretKey<L, H>, bit: Choice, rng: &mut impl TryCryptoRng) {
    let (public, pair) = (key.public_key(), &mut [Ciphertext::default(); 2]);
    measure("PublicKey::encrypt_bits", || public.encrypt_bits(&[bit, !bit], pair, rng)).unwrap();
    measure("SecretKey::decrypt_bits", || key.decrypt_bits(pair, &mut [bit; 2])).unwrap();
    let a = measure("PublicKey::encrypt_bit", || public.encrypt_bit(bit, rng)).unwrap();
    measure("SecretKey::decrypt_bit", || key.decrypt_bit(&a)).unwrap();
    let b = measure("PublicKey::rerandomize", || public.rerandomize(&a, rng)).unwrap();
    let _ =
        measure("Ciphertext::conditional_select", || Ciphertext::conditional_select(&a, &b, bit));
    let _ = measure("PublicKey::xor", || public.xor(&a, &b)).unwrap();
    let _ = measure("PublicKey::xor_plain", || public.xor_plain(&a, bit)).unwrap();
    let _ = measure("PublicKey::not", || public.not(&a)).unwrap();
    measure("PublicKey::not_slice", || public.not_slice(pair)).unwrap();
    measure("PublicKey::xor_slice", || public.xor_slice(pair, &[a, b])).unwrap();
    measure("PublicKey::check_ciphertexts", || public.check_ciphertexts(pair)).unwrap();
}

fn coin_flips(secrets: &Secrets, public: &Public) {
    let ([p, q], rng) = (secrets.factors(), &mut secrets.noise());
    let n = BlumInteger::<L, H>::from_primes(&p, &q).unwrap();
    let (alice, offer) = measure("Alice::offer_insecure", || Alice::offer_insecure(n));
    let (_, challenge) = Bob::challenge_insecure(&offer, &secrets.y).unwrap();
    let (alice, _) = measure("Alice::answer", || alice.answer(&challenge, rng)).unwrap();
    let claim = Claim::<L>::decode(&message::<{ Claim::<L>::ENCODED_LEN }>(0x14, &p.resize()));
    let claim = claim.unwrap();
    let _ = measure("AliceAnswered::settle", || alice.settle(&claim)).unwrap();
    let offer = message::<{ Offer::<L>::ENCODED_LEN }>(0x11, &public.blum_integer);
    let offer = Offer::<L>::decode(&offer).unwrap();
    let challenge = || match IS_TOY {
        true => Bob::challenge_insecure(&offer, &secrets.y),
        false => Bob::challenge(&offer, rng),
    };
    let _ = measure("Bob::challenge", challenge).unwrap();
}

/// A message of the coin flip, as its peer would send it.
fn message<const N: usize>(kind: u8, value: &Uint<L>) -> [u8; N] {
    let (mut bytes, [high, low]) = ([0; N], (BITS as u16 / 8).to_be_bytes());
    let (header, body) = bytes.split_at_mut(8);
    header.copy_from_slice(&[b'Q', b'R', b'E', b'S', kind, 1, high, low]);
    body.copy_from_slice(&value.to_be_bytes());
    bytes
}
