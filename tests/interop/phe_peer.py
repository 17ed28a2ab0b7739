"""python-paillier's side: generate | encrypt N NUMBER | decrypt P Q CIPHERTEXT. Keys and ciphertexts are hex."""

import sys

from phe import paillier


def main(arguments: list[str]) -> None:
    match arguments:
        case ["generate"]:
            _, key = paillier.generate_paillier_keypair(n_length=2048)
            print(f"{key.p:x}\n{key.q:x}")
        case ["encrypt", n, number]:
            print(f"{paillier.PaillierPublicKey(int(n, 16)).encrypt(int(number)).ciphertext():x}")
        case ["decrypt", p, q, ciphertext]:
            public: paillier.PaillierPublicKey = paillier.PaillierPublicKey(int(p, 16) * int(q, 16))
            key = paillier.PaillierPrivateKey(public, int(p, 16), int(q, 16))
            print(key.decrypt(paillier.EncryptedNumber(public, int(ciphertext, 16))))
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    main(sys.argv[1:])
