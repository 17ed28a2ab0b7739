//! python-paillier, through `phe_peer.py`.

use quadres::SysRng;
use quadres::crypto_bigint::{I2048, U1024, U2048, U4096, Uint};
use quadres::paillier::{Ciphertext, SecretKey2048};
use std::process::Command;

const NUMBERS: [i32; 3] = [0, 123_456_789, -42];

/// The lines that the peer prints.
fn ask(arguments: &[String]) -> Vec<String> {
    let output = Command::new("python3").arg("phe_peer.py").args(arguments).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().lines().map(str::to_owned).collect()
}

fn from_hex<const L: usize>(digits: &str) -> Uint<L> {
    Uint::from_str_radix_vartime(digits, 16).unwrap()
}

fn both_ways(key: &SecretKey2048) {
    let (public, [p, q]) = (key.public_key(), key.primes());
    for number in NUMBERS {
        let received: U4096 =
            from_hex(&ask(&["encrypt".into(), format!("{:x}", public.n()), number.to_string()])[0]);
        let plaintext: U2048 = key.decrypt(&Ciphertext::from_uint(received)).unwrap();
        assert_eq!(public.plaintext_to_signed(&plaintext), Ok(I2048::from(number)));

        let sent: U4096 = public.encrypt(&plaintext, &mut SysRng).unwrap().to_uint();
        let answer =
            ask(&["decrypt".into(), format!("{p:x}"), format!("{q:x}"), format!("{sent:x}")]);
        assert_eq!(answer, [number.to_string()]);
    }
}

pub fn exchange() {
    both_ways(&SecretKey2048::generate(&mut SysRng).unwrap());
    let primes: Vec<U1024> = ask(&["generate".into()]).iter().map(|line| from_hex(line)).collect();
    both_ways(&SecretKey2048::from_primes(&primes[0], &primes[1], &mut SysRng).unwrap());
}
