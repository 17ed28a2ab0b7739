//! Keys that `openssl` and `pheutil` wrote, at sizes that only the files tell.

use crate::key_files::{paillier_key, rsa_key};
use quadres::SysRng;
use quadres::crypto_bigint::BoxedUint;
use quadres::rand_core::TryRng;
use serde_json::{Value, json};
use std::process::Command;
use std::{env, fs};

/// Runs a line in the current folder, and gives what it printed.
fn run(line: &str) -> Vec<u8> {
    let mut words = line.split(' ');
    let output = Command::new(words.next().unwrap()).args(words).output().unwrap();
    assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

fn text_of(line: &str) -> String {
    String::from_utf8(run(line)).unwrap()
}

fn pheutil(arguments: &str) -> String {
    text_of(&format!("python3 -m phe.command_line {arguments}"))
}

fn openssl(options: &str, e: &[u8]) {
    let pem: String = text_of(&format!("openssl genrsa {options}"));
    let key = rsa_key(&pem).unwrap();
    let (mut value, mut ours) = (vec![0; key.byte_len()], vec![0; key.byte_len()]);
    SysRng.try_fill_bytes(&mut value[1..]).unwrap();
    fs::write("key", pem).unwrap();
    fs::write("value", &value).unwrap();
    let bare = |direction: &str| {
        run(&format!(
            "openssl pkeyutl {direction} -inkey key -in value -pkeyopt rsa_padding_mode:none"
        ))
    };

    key.rsa_private(&value, &mut ours).unwrap();
    assert_eq!(ours, bare("-decrypt"), "{options}");
    key.modulus().pow_vartime(&value, e, &mut ours).unwrap();
    assert_eq!(ours, bare("-encrypt"), "{options}");
}

/// Its numbers are plaintexts times 16 to the exponent `e`.
fn python_paillier(bits: u32) {
    pheutil(&format!("genpkey --keysize {bits} key"));
    pheutil("extract key public");
    let key = paillier_key(&fs::read_to_string("key").unwrap()).unwrap();
    let (public, sixteenth) = (key.public_key(), BoxedUint::from(1u128 << 124));

    let received: Value = serde_json::from_str(&pheutil("encrypt public 0.3125")).unwrap();
    assert_eq!(received["e"], -32);
    let theirs = BoxedUint::from_str_radix_vartime(received["v"].as_str().unwrap(), 10).unwrap();
    assert_eq!(key.decrypt_boxed(&theirs).unwrap(), BoxedUint::from(5u128 << 124));

    let sum = public
        .sum_boxed([&theirs, &public.encrypt_boxed(&sixteenth, &mut SysRng).unwrap()])
        .unwrap();
    fs::write("sum", json!({ "v": sum.to_string_radix_vartime(10), "e": -32 }).to_string())
        .unwrap();
    assert_eq!(pheutil("decrypt key sum").trim(), "0.375");
}

pub fn agree() {
    let (_, code) = include_str!("key_files.rs").split_once("\n\n").unwrap();
    assert!(include_str!("../../../docs/guide.md").contains(code), "the guide shows other code");

    let folder = env::temp_dir().join(format!("quadres-interop-{}", std::process::id()));
    fs::create_dir(&folder).unwrap();
    env::set_current_dir(&folder).unwrap();
    for options in ["1024", "2047", "2048", "-traditional 2050", "3072", "4096"] {
        openssl(options, &[1, 0, 1]);
    }
    openssl("-3 2432", &[3]);
    assert!(rsa_key(&text_of("openssl genrsa -primes 3 2048")).is_err());
    [2048, 2304].into_iter().for_each(python_paillier);
    fs::remove_dir_all(folder).unwrap();
}
