//! Powers with a full-length secret exponent.

use crate::aws_lc;
use crate::crypto_mb::{self, CryptoMb};
use crate::inputs::{self, COUNT};
use crate::openssl_bn::{Context, Number};
use crate::race::{Table, Target, Timing, by_back_end, race};
use crypto_bigint::modular::{FixedMontyForm, FixedMontyParams};
use crypto_bigint::{Odd, Uint, nlimbs};
use std::hint::black_box;

const PEERS: &str = "the faster of OpenSSL and aws-lc";
const AVX2_POWER: (f64, f64) = (1.15, 1.4);
const BATCH: usize = crypto_mb::LANES;

/// How many of the inputs are checked for agreement.
const CHECKED: usize = 8;

pub struct Work<const L: usize> {
    pub n: Odd<Uint<L>>,
    bases: Vec<Uint<L>>,
    exponents: Vec<Uint<L>>,
}

impl<const L: usize> Work<L> {
    pub fn new(seed: u64) -> Self {
        // OpenSSL's fastest paths want operands that fill their top word, as these do.
        let n = inputs::modulus(seed);
        Self { n, bases: inputs::below(&n, seed + 1), exponents: inputs::below(&n, seed + 2) }
    }

    pub fn input(&self, index: usize) -> (&Uint<L>, &Uint<L>) {
        (&self.bases[index % COUNT], &self.exponents[index % COUNT])
    }

    pub fn for_openssl(&self) -> Vec<(Number, Number)> {
        (0..COUNT)
            .map(|index| self.input(index))
            .map(|(base, exponent)| (Number::new(base), Number::new(exponent)))
            .collect()
    }

    /// `ours(start, out)` fills `out` with the powers of the inputs from `start` on.
    fn against_peers<const N: usize>(&self, ours: impl Fn(usize, &mut [Uint<L>; N])) -> Timing {
        let (mut context, inputs, mut out) =
            (Context::new(&self.n), self.for_openssl(), [Uint::ZERO; N]);
        let mut aws_context: aws_lc::Context = aws_lc::Context::new(&self.n);
        let aws_inputs: Vec<[aws_lc::Number; 2]> = (0..COUNT)
            .map(|index| <[_; 2]>::from(self.input(index)).map(aws_lc::Number::new))
            .collect();
        for start in (0..CHECKED).step_by(N) {
            ours(start, &mut out);
            for (power, index) in out.iter().zip(start..) {
                context.pow(&inputs[index].0, &inputs[index].1);
                aws_context.pow(&aws_inputs[index][0], &aws_inputs[index][1]);
                assert!(context.result.equals(power), "OpenSSL disagrees");
                assert!(aws_context.result.equals(power), "aws-lc disagrees");
            }
        }
        let mut peer = |index: usize| {
            inputs[index * N % COUNT..][..N]
                .iter()
                .for_each(|(base, exponent)| context.pow(base, exponent))
        };
        let mut aws = |index: usize| {
            aws_inputs[index * N % COUNT..][..N]
                .iter()
                .for_each(|[base, exponent]| aws_context.pow(base, exponent))
        };
        race(&mut |index| ours(index * N % COUNT, black_box(&mut out)), &mut [&mut peer, &mut aws])
            .per_item(N)
    }
}

/// Races `pow` of the given build of the library against OpenSSL and aws-lc.
macro_rules! single {
    ($library:ident, $limbs:expr) => {{
        let work = Work::<{ $limbs }>::new(0);
        let n = $library::Modulus::new(&work.n);
        work.against_peers(|index, [out]| *out = n.pow(&work.bases[index], &work.exponents[index]))
    }};
}

pub fn single<const L: usize>() -> Timing {
    single!(quadres, L)
}

/// The same for `pow_batch`.
macro_rules! batch {
    ($library:ident, $bits:literal) => {
        || {
            let work = Work::<{ nlimbs($bits) }>::new(0);
            let n = $library::Modulus::new(&work.n);
            work.against_peers::<BATCH>(|start, out| {
                n.pow_batch(&work.bases[start..][..BATCH], &work.exponents[start..][..BATCH], out)
                    .expect("the lengths agree");
            })
        }
    };
}

/// crypto_mb prepares the modulus in each call, since it has no way to keep one.
fn batch_against_crypto_mb<const L: usize>(table: &Table, target: Target) {
    let name = format!("`pow_batch`, {} bits", Uint::<L>::BITS);
    let mut peer = match CryptoMb::<L>::load() {
        Ok(peer) => peer,
        Err(reason) => return table.row_not_measured(&name, "crypto_mb", &reason.to_string()),
    };
    table.row(&name, "crypto_mb `mbx_exp_mb8`", target, || {
        let work = Work::<L>::new(0);
        let n = quadres::Modulus::new(&work.n);
        let input = |index: usize| {
            [&work.bases, &work.exponents]
                .map(|all| &all.as_chunks::<BATCH>().0[index % (COUNT / BATCH)])
        };
        let ours = |index: usize| {
            let ([bases, exponents], mut out) = (input(index), [Uint::ZERO; BATCH]);
            n.pow_batch(bases, exponents, &mut out).expect("the lengths agree");
            out
        };
        let mut theirs = |index: usize| {
            let ([bases, exponents], mut out) = (input(index), [Uint::ZERO; BATCH]);
            peer.pow(&work.n, bases, exponents, &mut out);
            out
        };
        assert_eq!(ours(0), theirs(0), "crypto_mb disagrees");
        race(
            &mut |index| _ = black_box(ours(index)),
            &mut [&mut |index| _ = black_box(theirs(index))],
        )
        .per_item(BATCH)
    });
}

fn pair<const L: usize>() -> Timing {
    let work = [0, 10].map(Work::<L>::new);
    let moduli = work.each_ref().map(|half| quadres::Modulus::new(&half.n));
    let mut contexts = work.each_ref().map(|half| Context::new(&half.n));
    let inputs = work.each_ref().map(Work::for_openssl);
    let ours = |index: usize| {
        let [p, q] = work.each_ref().map(|half| half.input(index));
        quadres::Modulus::pow_pair(moduli.each_ref(), [p.0, q.0], [p.1, q.1])
    };
    let peer = |contexts: &mut [Context; 2], index: usize| {
        let [p, q] = inputs.each_ref().map(|half| &half[index % COUNT]);
        Context::pow_pair(contexts, [&p.0, &q.0], [&p.1, &q.1]);
    };
    for index in 0..CHECKED {
        peer(&mut contexts, index);
        assert!(
            contexts.iter().zip(ours(index)).all(|(context, power)| context.result.equals(&power)),
            "OpenSSL disagrees"
        );
    }
    race(&mut |index| _ = black_box(ours(index)), &mut [&mut |index| peer(&mut contexts, index)])
}

/// crypto-bigint's operands are converted beforehand, and its results are left unconverted.
fn against_crypto_bigint<const L: usize>() -> Timing {
    let work = Work::<L>::new(0);
    let (n, params) = (quadres_portable::Modulus::new(&work.n), FixedMontyParams::new(work.n));
    let forms: Vec<FixedMontyForm<L>> =
        work.bases.iter().map(|base| FixedMontyForm::new(base, &params)).collect();
    let ours = |index: usize| n.pow(work.input(index).0, work.input(index).1);
    let pow = |index: usize| forms[index % COUNT].pow(work.input(index).1);
    let pow_amm = |index: usize| forms[index % COUNT].pow_amm(work.input(index).1);
    for index in 0..CHECKED {
        assert_eq!([pow(index).retrieve(), pow_amm(index).retrieve()], [ours(index); 2]);
    }
    race(
        &mut |index| _ = black_box(ours(index)),
        &mut [&mut |index| _ = black_box(pow(index)), &mut |index| _ = black_box(pow_amm(index))],
    )
}

pub fn best(table: &Table) {
    table.row("power, 512 bits", PEERS, Some((1.05, 1.2)), single::<{ nlimbs(512) }>);
    let target = |avx512: (f64, f64)| by_back_end(avx512, AVX2_POWER);
    table.row("power, 1024 bits", PEERS, target((1.93, 2.5)), single::<{ nlimbs(1024) }>);
    table.row("power, 1536 bits", PEERS, Some((1.2, 1.4)), single::<{ nlimbs(1536) }>);
    table.row("power, 2048 bits", PEERS, target((3.06, 3.5)), single::<{ nlimbs(2048) }>);
    table.row("power, 4096 bits", PEERS, target((3.48, 4.5)), single::<{ nlimbs(4096) }>);
    let target = by_back_end((3.5, 4.5), (2.1, 2.5));
    table.row("`pow_batch`, 1024 bits", PEERS, target, batch!(quadres, 1024));
    table.row("`pow_batch`, 2048 bits", PEERS, target, batch!(quadres, 2048));
    table.row("`pow_batch`, 4096 bits", PEERS, target, batch!(quadres, 4096));
    batch_against_crypto_mb::<{ nlimbs(1024) }>(table, Some((1.25, 1.4)));
    batch_against_crypto_mb::<{ nlimbs(2048) }>(table, Some((1.45, 1.7)));
    batch_against_crypto_mb::<{ nlimbs(4096) }>(table, Some((1.6, 2.0)));
    let (peer, target) =
        ("OpenSSL `BN_mod_exp_mont_consttime_x2`", by_back_end((1.3, 1.5), AVX2_POWER));
    table.row("`pow_pair`, 1024 bits", peer, target, pair::<{ nlimbs(1024) }>);
    table.row("`pow_pair`, 1536 bits", peer, target, pair::<{ nlimbs(1536) }>);
    table.row("`pow_pair`, 2048 bits", peer, target, pair::<{ nlimbs(2048) }>);
}

pub fn avx2(table: &Table) {
    table.row("power, 1024 bits", PEERS, Some(AVX2_POWER), || single!(quadres_avx2, nlimbs(1024)));
    table.row("power, 1536 bits", PEERS, Some((1.2, 1.4)), || single!(quadres_avx2, nlimbs(1536)));
    table.row("power, 2048 bits", PEERS, Some(AVX2_POWER), || single!(quadres_avx2, nlimbs(2048)));
    table.row("`pow_batch`, 1024 bits", PEERS, Some((2.1, 2.5)), batch!(quadres_avx2, 1024));
    table.row("`pow_batch`, 2048 bits", PEERS, Some((2.1, 2.5)), batch!(quadres_avx2, 2048));
    table.row("`pow_batch`, 4096 bits", PEERS, Some((2.1, 2.5)), batch!(quadres_avx2, 4096));
}

pub fn portable(table: &Table) {
    let (peer, target) = ("crypto-bigint `pow` or `pow_amm`", Some((1.15, 1.5)));
    table.row("power, 256 bits", peer, target, against_crypto_bigint::<{ nlimbs(256) }>);
    table.row("power, 512 bits", peer, target, against_crypto_bigint::<{ nlimbs(512) }>);
    table.row("power, 1024 bits", peer, target, against_crypto_bigint::<{ nlimbs(1024) }>);
    table.row("power, 2048 bits", peer, target, against_crypto_bigint::<{ nlimbs(2048) }>);
    table.row("power, 4096 bits", peer, target, against_crypto_bigint::<{ nlimbs(4096) }>);
}
