//! What the scenarios of `tests/scenarios` need here. Each watched call is traced, and nothing is tainted.

use crate::inputs::{H, Public, Secrets, integer};
use crate::shared::protocols::SEARCH_BITS;
use crate::shared::stream::Stream;
use crate::shared::variant::Variant;
use core::convert::Infallible;
use probes::generators::{noise, opening, script};
use probes::measure;
use quadres::crypto_bigint::{U256, Uint};
use quadres::rand_core::TryCryptoRng;

pub const IS_NATIVE: bool = false;
pub const FILLS_LANES: bool = cfg!(not(target_os = "none"));

type Generator<'a> = dyn TryCryptoRng<Error = Infallible> + 'a;

/// Safe primes of 64 and of 192 bits, with the second draws that leave the long ones as they are. From
/// 192 bits, a candidate takes its remainders modulo the smallest primes from a second draw.
const SAFE_PRIMES: [(u64, U256, U256); 2] = [
    (
        0xfce42c8218072f23,
        U256::from_be_hex("0000000000000000c2ce6f447ed4d57b1e2feb89414c343c1027c4d1c386e5d7"),
        U256::from_be_hex("a19ddc4f34635426d28e6f25912b9ce97829dec75f6f9da56cb72c605e582721"),
    ),
    (
        0xe4b06ce60741cacf,
        U256::from_be_hex("0000000000000000f5bf992dc9e9c616612e7696a6cecc1b78e51061731260e7"),
        U256::from_be_hex("e3516201ea0082f92c73306069fee51790868ea74128d4f54e80924f7f62d22e"),
    ),
];

#[derive(Clone, Copy)]
pub struct Operation {
    name: &'static str,
    has_fixed_path: bool,
}

pub fn listed(name: &'static str) -> Operation {
    Operation { name, has_fixed_path: true }
}

impl Operation {
    /// It is then traced only if a script for its generator fixes the path.
    pub fn on_varying_path(self) -> Self {
        Self { has_fixed_path: false, ..self }
    }
}

pub struct Probe<'a> {
    pub variant: Variant,
    pub stream: Stream,
    pub secrets: &'a Secrets,
    pub public: &'a Public,
}

impl Probe<'_> {
    /// Traces `body`. Rejected draws may show, so a search gets a generator that leads straight to its goal.
    pub fn watch<R>(
        &mut self,
        operation: Operation,
        body: impl FnOnce(&mut Generator<'_>) -> R,
    ) -> R {
        let (mut body, mut result) = (Some(body), None);
        self.trace(operation, &mut |generator| result = body.take().map(|body| body(generator)));
        core::hint::black_box(result).unwrap()
    }

    #[inline(never)]
    fn trace(&mut self, operation: Operation, body: &mut dyn FnMut(&mut Generator<'_>)) {
        let mut run = |generator: &mut Generator<'_>| measure(operation.name, || body(generator));
        let [p, q, decoy] = [&self.secrets.p, &self.secrets.q, &self.secrets.decoy]
            .map(|bytes| bytes.as_flattened());
        match operation.name {
            "SecretPrime::new" => run(&mut script(p.len(), |draw| (draw == 0).then_some(decoy))),
            "random_safe_prime" | "PrimeSearch::step(long)" => {
                let (short, long, remainders) = SAFE_PRIMES[self.variant as usize & 1];
                let is_long: bool = Uint::<H>::BITS >= SEARCH_BITS;
                let prime: Uint<H> = if is_long { long.resize() } else { Uint::from_u64(short) };
                // A short prime is the top of its draw.
                let first = prime.shl_vartime(prime.leading_zeros_vartime()).to_le_bytes();
                let draws: [&[u8]; 2] = [&first, &remainders.to_le_bytes()];
                run(&mut opening(&draws[..1 + usize::from(is_long)]));
            }
            // Each prime takes eight more draws to confirm. After both come non-residues of each.
            name if name.ends_with("generate")
                || matches!(name, "random_prime" | "PrimeSearch::run") =>
            {
                let scripted = |draw: u32| match draw {
                    0 => Some(p),
                    9 | 18 => Some(q),
                    19 => Some(decoy),
                    _ => None,
                };
                run(&mut script(p.len(), scripted));
            }
            _ if operation.has_fixed_path => run(&mut self.generator()),
            _ => body(&mut self.generator()),
        }
    }

    pub fn generator(&mut self) -> impl TryCryptoRng<Error = Infallible> + use<> {
        noise(self.stream.next() as u32 | 1)
    }

    pub fn blum_primes<const N: usize>(&self) -> [Uint<N>; 2] {
        [self.secrets.p, self.secrets.q].map(|prime| integer(prime).resize())
    }

    pub fn any_prime<const N: usize>(&self) -> Uint<N> {
        self.secrets.prime.resize()
    }

    pub fn public_primes<const N: usize>(&self) -> [Uint<N>; 3] {
        self.public.primes.map(|prime| prime.resize())
    }

    pub fn public_blum_integer<const N: usize, const HALF: usize>(&self) -> Uint<N> {
        self.public.blum_integer.resize()
    }

    pub fn is_tracked(&self) -> bool {
        false
    }

    /// Only the check on x86-64 looks at freed memory.
    pub fn watch_drop<T>(&mut self, _name: &str, _value: T) {}

    pub fn secret<T>(&mut self, value: T) -> T {
        core::hint::black_box(value)
    }

    pub fn reveal<T>(&mut self, value: T) -> T {
        value
    }

    pub fn publish<T>(&mut self, value: T) -> T {
        value
    }
}
