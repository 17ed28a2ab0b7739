//! The two proofs of key set-up on num-bigint, written from `docs/formats.md`. A verifier here returns the names
//! of all the checks that fail.
#![allow(dead_code, reason = "the fuzzer needs no provers")]

use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use shake::{ExtendableOutput, Shake256, Update};

pub type Failures = Vec<&'static str>;

/// Ring-Pedersen parameters in a type of `width` bytes.
#[derive(Clone)]
pub struct Ring {
    pub width: usize,
    pub n: BigUint,
    pub s: BigUint,
    pub t: BigUint,
}

/// The low bytes of `x`, in two's complement.
pub fn padded(x: &(impl Clone + Into<BigInt>), width: usize) -> Vec<u8> {
    let bytes =
        x.clone().into().mod_floor(&(BigInt::from(1u8) << (8 * width))).magnitude().to_bytes_be();
    [vec![0; width - bytes.len()], bytes].concat()
}

fn header(kind: u8, width: usize) -> Vec<u8> {
    [&b"QRES"[..], &[kind, 2], &(width as u16).to_be_bytes()].concat()
}

fn failures<const N: usize>(checks: [(&'static str, bool); N]) -> Failures {
    checks.into_iter().filter(|(_, holds)| !holds).map(|(name, _)| name).collect()
}

impl Ring {
    pub fn decode(bytes: &[u8]) -> Self {
        let width = (bytes.len() - 8) / 3;
        let [n, s, t] =
            [0, 1, 2].map(|place| BigUint::from_bytes_be(&bytes[8 + place * width..][..width]));
        Self { width, n, s, t }
    }

    pub fn encode(&self) -> Vec<u8> {
        [header(0x41, self.width), self.fields().concat()].concat()
    }

    fn fields(&self) -> [Vec<u8>; 3] {
        [&self.n, &self.s, &self.t].map(|x| padded(x, self.width))
    }

    fn hash<const N: usize>(&self, domain: &str, context: &[u8], rest: Vec<Vec<u8>>) -> [u8; N] {
        let (mut hash, mut out) = (Shake256::default(), [0; N]);
        for field in [domain.into(), context.to_vec()].into_iter().chain(self.fields()).chain(rest)
        {
            hash.update(&(field.len() as u64).to_be_bytes());
            hash.update(&field);
        }
        hash.finalize_xof_into(&mut out);
        out
    }

    /// Zero if the exponent is negative and the base has no inverse.
    pub fn power(&self, base: &BigUint, exponent: &BigInt) -> BigUint {
        let power = base.modpow(exponent.magnitude(), &self.n);
        if exponent.sign() == Sign::Minus {
            power.modinv(&self.n).unwrap_or_default()
        } else {
            power
        }
    }

    pub fn commit(&self, x: &BigInt, y: &BigInt) -> BigUint {
        self.power(&self.s, x) * self.power(&self.t, y) % &self.n
    }

    pub fn challenge(&self, context: &[u8], commitments: &[BigUint]) -> [u8; 16] {
        let fields = commitments.iter().map(|x| padded(x, self.width)).collect();
        self.hash("quadres ring-Pedersen proof, version 1", context, fields)
    }

    /// `respond(mask, bit)` gives each response.
    pub fn prove(
        &self,
        context: &[u8],
        masks: &[BigUint],
        respond: impl Fn(&BigUint, u8) -> BigUint,
    ) -> Vec<u8> {
        let commitments: Vec<BigUint> =
            masks.iter().map(|mask| self.t.modpow(mask, &self.n)).collect();
        let bits = self.challenge(context, &commitments);
        let responses =
            masks.iter().enumerate().map(|(round, mask)| respond(mask, bit(&bits, round % 128)));
        [
            header(0x32, self.width),
            bits.to_vec(),
            responses.flat_map(|z| padded(&z, self.width)).collect(),
        ]
        .concat()
    }

    pub fn verify(&self, context: &[u8], proof: &[u8]) -> Failures {
        if !proof.starts_with(&header(0x32, self.width)) || proof.len() != 24 + 128 * self.width {
            return vec!["bytes"];
        }
        let (bits, responses) =
            (&proof[8..24], proof[24..].chunks(self.width).map(BigUint::from_bytes_be));
        let commitment =
            |(round, z): (usize, BigUint)| self.commit(&-BigInt::from(bit(bits, round)), &z.into());
        let commitments: Vec<BigUint> = responses.clone().enumerate().map(commitment).collect();
        failures([
            ("range", responses.clone().all(|z| z < self.n)),
            ("one", !commitments.contains(&BigUint::from(1u8))),
            ("hash", self.challenge(context, &commitments) == bits),
        ])
    }
}

fn bit(bits: &[u8], round: usize) -> u8 {
    bits[round / 8] >> (7 - round % 8) & 1
}

/// That `key`, in a type of `width` bytes, has no small factor.
#[derive(Clone)]
pub struct Statement {
    pub ring: Ring,
    pub width: usize,
    pub key: BigUint,
}

#[derive(Clone)]
pub struct FactorProof {
    /// `P`, `Q`, `A`, `B` and `T`.
    pub commitments: [BigUint; 5],
    /// `z1`, `z2`, `w1`, `w2` and `v`.
    pub responses: [BigInt; 5],
}

impl Statement {
    /// The most that each response may be, in absolute value.
    pub fn bounds(&self) -> [BigInt; 5] {
        let (z, w) = (self.key.sqrt() << 767u32, &self.ring.n << 768u32);
        [z.clone(), z, w.clone(), w.clone(), w * &self.key].map(BigInt::from)
    }

    fn response_lens(&self) -> [usize; 5] {
        let (key, ring) = (self.width, self.ring.width);
        [key / 2, key / 2, ring, ring, key + ring].map(|len| len + 97)
    }

    pub fn challenge(&self, context: &[u8], commitments: &[BigUint; 5]) -> BigInt {
        let fields = [padded(&self.key, self.width)]
            .into_iter()
            .chain(commitments.iter().map(|x| padded(x, self.ring.width)));
        let bytes: [u8; 32] =
            self.ring.hash("quadres no-small-factor proof, version 1", context, fields.collect());
        BigInt::from_signed_bytes_be(&bytes)
    }

    /// `draw(bound)` gives a mask. `challenge` may change the commitments before it answers them.
    pub fn prove(
        &self,
        factors: [&BigUint; 2],
        mut draw: impl FnMut(&BigInt) -> BigInt,
        challenge: impl FnOnce(&mut [BigUint; 5]) -> BigInt,
    ) -> FactorProof {
        let (ring, [z, _, w, _, v]) = (&self.ring, self.bounds());
        let [p, q] = &factors.map(|factor| BigInt::from(factor.clone()));
        let (blinding, w, v): (BigInt, BigInt, BigInt) = (&w >> 513u32, w / 2, v / 2);
        let [alpha, beta, mu, nu, x, y, r] =
            [&z, &z, &blinding, &blinding, &w, &w, &v].map(&mut draw);
        let big_q = ring.commit(q, &nu);
        let big_t = ring.power(&big_q, &alpha) * ring.power(&ring.t, &r) % &ring.n;
        let mut commitments =
            [ring.commit(p, &mu), big_q, ring.commit(&alpha, &x), ring.commit(&beta, &y), big_t];
        let e = &challenge(&mut commitments);
        let responses = [alpha + e * p, beta + e * q, x + e * mu, y + e * &nu, r - e * nu * p];
        FactorProof { commitments, responses }
    }

    /// A response that is too long for its field is cut.
    pub fn encode(&self, proof: &FactorProof) -> Vec<u8> {
        let commitments = proof.commitments.iter().flat_map(|x| padded(x, self.ring.width));
        let responses =
            proof.responses.iter().zip(self.response_lens()).flat_map(|(x, len)| padded(x, len));
        header(0x33, self.width).into_iter().chain(commitments).chain(responses).collect()
    }

    pub fn decode(&self, bytes: &[u8]) -> Option<FactorProof> {
        let mut rest = bytes.strip_prefix(&header(0x33, self.width)[..])?;
        (rest.len() == 5 * self.ring.width + self.response_lens().iter().sum::<usize>()).then(
            || {
                let mut field = |len: usize| rest.split_off(..len).expect("the length is right");
                let commitments =
                    [self.ring.width; 5].map(|len| BigUint::from_bytes_be(field(len)));
                FactorProof {
                    commitments,
                    responses: self
                        .response_lens()
                        .map(|len| BigInt::from_signed_bytes_be(field(len))),
                }
            },
        )
    }

    pub fn verify(&self, context: &[u8], bytes: &[u8]) -> Failures {
        let Some(FactorProof { commitments, responses }) = &self.decode(bytes) else {
            return vec!["bytes"];
        };
        let (ring, e, bounds) = (&self.ring, &self.challenge(context, commitments), self.bounds());
        let ([p, q, a, b, t], [z1, z2, w1, w2, v], n) = (commitments, responses, &ring.n);
        let is_within = |place: usize| responses[place].magnitude() <= bounds[place].magnitude();
        let s_power = ring.power(&ring.s, &(e * BigInt::from(self.key.clone())));
        failures([
            ("reduced", commitments.iter().all(|x| x < n)),
            ("unit", commitments.iter().all(|x| x.gcd(n) == BigUint::from(1u8))),
            ("z1", is_within(0)),
            ("z2", is_within(1)),
            ("w1", is_within(2)),
            ("w2", is_within(3)),
            ("v", is_within(4)),
            ("A", ring.commit(z1, w1) == a * ring.power(p, e) % n),
            ("B", ring.commit(z2, w2) == b * ring.power(q, e) % n),
            ("T", ring.power(q, z1) * ring.power(&ring.t, v) % n == t * s_power % n),
        ])
    }
}
