//! Links only if the optimiser removes every path to a panic. Every argument and every slice length
//! is hidden from it. The image is never run.
#![no_std]
#![no_main]

use core::fmt;
use core::hint::black_box;
use quadres::crypto_bigint::{Odd, U256, U2048, Uint};
use quadres::gm::{Ciphertext2048, PublicKey2048, SecretKey2048};
use quadres::primality::{PrimeSearch, is_safe_prime};
use quadres::rand_core::{TryCryptoRng, TryRng};
use quadres::{FixedBase, Modulus, Prime, SecretPrime, jacobi, jacobi_signed};

#[cfg(not(target_arch = "x86_64"))]
firmware::entry!(everything);

#[cfg(target_arch = "x86_64")]
#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    everything()
}

fn everything() -> ! {
    powers_and_symbols::<{ U256::LIMBS }>();
    powers_and_symbols::<{ U2048::LIMBS }>();
    roots::<{ U256::LIMBS }>();
    encryption();
    paillier();
    if cfg!(feature = "planted-panic") {
        keep(slice::<u8>()[3]);
    }
    loop {
        core::hint::spin_loop();
    }
}

fn keep<T>(result: T) {
    black_box(&result);
}

fn any<T: Default>() -> T {
    black_box(T::default())
}

fn slice<'a, T>() -> &'a mut [T] {
    black_box(&mut [])
}

struct AnyGenerator;

impl TryRng for AnyGenerator {
    type Error = fmt::Error;

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), fmt::Error> {
        black_box(bytes);
        black_box(Ok(()))
    }

    fn try_next_u32(&mut self) -> Result<u32, fmt::Error> {
        black_box(Ok(0))
    }

    fn try_next_u64(&mut self) -> Result<u64, fmt::Error> {
        black_box(Ok(0))
    }
}

impl TryCryptoRng for AnyGenerator {}

fn powers_and_symbols<const L: usize>() {
    let (a, n): (Uint<L>, Odd<Uint<L>>) = (any(), any());
    keep((jacobi(&a, &n), jacobi_signed(&any(), &n)));
    let modulus = black_box(Modulus::new(&n));
    keep(modulus.jacobi_batch(slice(), slice()));
    keep((modulus.pow::<L>(&a, &any()), modulus.pow_vartime::<L>(&a, &any())));
    keep(modulus.pow_batch::<L>(slice(), slice(), slice()));
    keep(Modulus::pow_pair(black_box([&modulus; 2]), black_box([&a; 2]), black_box([&a; 2])));
    keep(modulus.residue(&a).pow::<L>(&any()).retrieve());
    keep((modulus.pow_bounded::<L>(&a, &any(), any()), modulus.pow_product::<L>(slice(), slice())));
    keep(Modulus::pow_each::<L, Modulus<L>>(slice(), slice(), slice(), slice()));
    keep((modulus.residue_of_be_bytes(slice()), modulus.residue_of_le_bytes(slice())));
    if let Ok(fixed) = black_box(&FixedBase::new(&modulus, &a, any(), slice())) {
        keep(fixed.pow::<L>(&any()));
    }
}

fn roots<const L: usize>() {
    if let Ok(prime) = black_box(&Prime::<L>::new_vartime(&any())) {
        keep((prime.legendre(&any()), prime.sqrt(&any())));
        keep((prime.sqrt_batch(slice(), slice()), prime.sqrt_ratio(&any(), &any())));
    }
    let search = black_box(PrimeSearch::<L>::new(any()));
    keep((
        search.run(&mut AnyGenerator),
        search.step(&mut AnyGenerator),
        is_safe_prime::<L>(&any()),
    ));
    let prime = SecretPrime::<L>::with_two_adicity_bound(&any(), any(), &mut AnyGenerator);
    if let Ok(prime) = black_box(&prime) {
        keep((prime.legendre(&any()), prime.euler_criterion(&any()), prime.sqrt(&any())));
    }
}

fn encryption() {
    let rng = &mut AnyGenerator;
    keep(SecretKey2048::generate(rng));
    keep(PublicKey2048::decode(slice()));
    keep(SecretKey2048::decode_trusted(slice(), slice()));
    keep(Ciphertext2048::decode_slice(slice(), slice()));
    keep(Ciphertext2048::encode_slice(slice(), slice()));
    if let Ok(key) = black_box(&SecretKey2048::decode(slice())) {
        let public = key.public_key();
        keep((key.encode(slice()), public.encode(slice())));
        keep((public.encrypt(slice(), slice(), rng), public.encrypt_bits(slice(), slice(), rng)));
        keep((public.rerandomize_slice(slice(), rng), public.check_ciphertexts(slice())));
        keep((public.xor_slice(slice(), slice()), public.xor_plain_slice(slice(), slice())));
        keep((key.decrypt(slice(), slice()), key.decrypt_bits(slice(), slice())));
        keep((key.decrypt_bit(&any()), key.semiprime().roots(&any())));
        keep(key.semiprime().pow::<{ U2048::LIMBS }>(&any(), &any()));
    }
}

fn paillier() {
    let rng = &mut AnyGenerator;
    keep(quadres::paillier::SecretKey2048::generate(rng));
    keep(quadres::paillier::SecretKey2048::decode_trusted(slice(), slice()));
    if let Ok(key) = black_box(&quadres::paillier::SecretKey2048::decode(slice())) {
        let public = key.public_key();
        keep((public.encrypt_batch(slice(), slice(), rng), key.encrypt(&any(), rng)));
        keep((public.add(&any(), &any()), public.add_plain(&any(), &any())));
        keep((public.sum(slice()), public.find_bad_ciphertext(slice())));
        keep((public.rerandomize(&any(), rng), key.decrypt(&any())));
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    unsafe extern "C" {
        safe fn a_panic_is_reachable() -> !;
    }
    a_panic_is_reachable()
}
