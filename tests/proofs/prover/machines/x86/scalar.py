"""Rules for the integer instructions. The flags are `c`, `o`, `z` and `s`."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ...core.terms import (
    Op,
    Value,
    add,
    bitwise,
    borrow,
    field,
    high,
    invert,
    is_zero,
    join,
    low,
    mul,
    select,
    shift_left,
    signed,
    sub,
)
from ..machine import Flag, Instruction, Rule, known
from ..memory import Stuck
from .state import RAX, RBX, RCX, RDX, X86, Register

RULES: dict[str, Rule] = {}


def rule(*names: str) -> Callable[[Rule], Rule]:
    def register(function: Rule) -> Rule:
        RULES.update(dict.fromkeys(names, function))
        return function

    return register


def flags_of(result: Value, bits: int, **others: Flag) -> dict[str, Flag]:
    return {"z": partial(is_zero, result), "s": partial(high, result, bits - 1), **others}


@rule("nop", "endbr64")
def _nothing(m: X86, i: Instruction) -> None:
    pass


@rule("mov", "movzx")
def _move(m: X86, i: Instruction) -> None:
    m.put(i.operands[0], m.get(i.operands[1]))


@rule("movsx", "movsxd")
def _extend(m: X86, i: Instruction) -> None:
    m.put(i.operands[0], signed(m.get(i.operands[1]), i.operands[1].bits))


@rule("cdqe")
def _extend_rax(m: X86, i: Instruction) -> None:
    m.put(Register(64, RAX), signed(m.registers[RAX], 32))


@rule("lea")
def _lea(m: X86, i: Instruction) -> None:
    m.put(i.operands[0], m.effective(i.operands[1]))


@rule("xchg")
def _exchange(m: X86, i: Instruction) -> None:
    x, y = map(m.get, i.operands)
    m.put(i.operands[0], y)
    m.put(i.operands[1], x)


@rule("add", "adc", "inc", "sub", "sbb", "dec", "cmp", "neg")
def _arithmetic(m: X86, i: Instruction) -> None:
    target, name = i.operands[0], i.name
    bits, x = target.bits, m.get(target)
    x, y = (0, x) if name == "neg" else (x, 1) if name in ("inc", "dec") else (x, m.get(i.operands[1], bits))
    adds, carry = name in ("add", "adc", "inc"), m.flag("c") if name in ("adc", "sbb") else 0
    step = add if adds else sub
    total = step(step(x, y), carry)
    result = low(total, bits)

    def overflow() -> Value:
        # The signed result is out of range by at most one unit of 2^bits.
        exact = step(step(signed(x, bits), signed(y, bits)), carry)
        return field(add(exact, 1 << bits - 1), bits, 1)

    old = m.flags.get("c")
    m.flags = flags_of(result, bits, o=overflow)
    if name not in ("inc", "dec"):
        m.flags["c"] = partial(field, total, bits, 1) if adds else partial(borrow, total, bits)
    elif old is not None:
        m.flags["c"] = old
    if name != "cmp":
        m.put(target, result)


@rule("cmpxchg")
def _compare_and_exchange(m: X86, i: Instruction) -> None:
    target, new = i.operands
    if target.bits != 8:
        raise Stuck("only the exchange of a byte has a rule")
    expected, old = Register(8, RAX), m.get(target)
    _arithmetic(m, replace(i, name="cmp", operands=(expected, target)))
    m.put(target, select(m.flag("z"), m.get(new), old))
    m.put(expected, old)


@rule("adcx", "adox")
def _one_chain(m: X86, i: Instruction) -> None:
    flag = i.name[2]
    total = add(add(m.get(i.operands[0]), m.get(i.operands[1])), m.flag(flag))
    m.put(i.operands[0], total)
    m.flags[flag] = high(total, i.operands[0].bits)


@rule("and", "or", "xor", "test", "andn")
def _logic(m: X86, i: Instruction) -> None:
    bits = i.operands[0].bits
    x = m.get(i.operands[-2])
    y = x if i.operands[-1] == i.operands[-2] else m.get(i.operands[-1], bits)
    result = bitwise({"or": Op.OR, "xor": Op.XOR}.get(i.name, Op.AND), invert(x, bits) if i.name == "andn" else x, y)
    m.flags = flags_of(result, bits, c=0, o=0)
    if i.name != "test":
        m.put(i.operands[0], result)


@rule("not")
def _not(m: X86, i: Instruction) -> None:
    m.put(i.operands[0], invert(m.get(i.operands[0]), i.operands[0].bits))


@rule("mulx")
def _mulx(m: X86, i: Instruction) -> None:
    top, bottom, factor = i.operands
    product = mul(m.get(Register(top.bits, RDX)), m.get(factor))
    m.put(bottom, product)
    m.put(top, high(product, top.bits))


@rule("mul", "imul")
def _multiply(m: X86, i: Instruction) -> None:
    bits = i.operands[0].bits
    if len(i.operands) > 1:
        m.put(i.operands[0], mul(m.get(i.operands[-2]), m.get(i.operands[-1], bits)))
        m.flags = {}
        return
    if bits < 32:
        raise Stuck("a narrow product has no rule")
    x, y = m.get(Register(bits, RAX)), m.get(i.operands[0])
    product = mul(x, y) if i.name == "mul" else mul(signed(x, bits), signed(y, bits))
    m.put(Register(bits, RAX), product)
    m.put(Register(bits, RDX), top := high(product, bits))
    m.flags = dict.fromkeys("co", lambda: invert(is_zero(top), 1)) if i.name == "mul" else {}


@rule("div")
def _divide(m: X86, i: Instruction) -> None:
    bits = i.operands[0].bits
    dividend = known(join(m.get(Register(bits, RAX)), m.get(Register(bits, RDX)), bits))
    divisor = known(m.get(i.operands[0]))
    if bits < 32 or dividend >> bits >= divisor:
        raise Stuck("the division traps, or is narrow")
    m.put(Register(bits, RAX), dividend // divisor)
    m.put(Register(bits, RDX), dividend % divisor)
    m.flags = {}


@rule("shl", "shr", "sar", "shlx", "shrx", "sarx", "shld", "shrd", "rol", "ror", "rorx")
def _shift(m: X86, i: Instruction) -> None:
    target, name = i.operands[0], i.name.removesuffix("x")
    bits = target.bits
    count = known(low(m.get(i.operands[-1]), 6 if bits == 64 else 5))
    x = m.get(i.operands[1 if i.name.endswith("x") else 0])
    fill = m.get(i.operands[1]) if name.endswith("d") else x if name.startswith("ro") else 0
    if count >= bits:
        raise Stuck("a shift past the width has no rule")
    goes_left = name in ("shl", "shld", "rol")
    if goes_left:
        result = join(high(fill, bits - count), low(x, bits - count), count)
    elif name == "sar":
        result = low(high(signed(x, bits), count), bits)
    else:
        result = join(high(x, count), low(fill, count), bits - count)
    m.put(target, result)
    if count and not i.name.endswith("x"):
        carry = partial(field, x, bits - count if goes_left else count - 1, 1)
        m.flags = {} if name.startswith("ro") else flags_of(result, bits, c=carry)


@rule("bzhi")
def _clear_high_bits(m: X86, i: Instruction) -> None:
    m.put(i.operands[0], result := low(m.get(i.operands[1]), known(low(m.get(i.operands[2]), 8))))
    m.flags = flags_of(result, i.operands[0].bits)


@rule("bt")
def _test_bit(m: X86, i: Instruction) -> None:
    if not isinstance(i.operands[0], Register):
        raise Stuck("a bit test in memory has no rule")
    m.flags = {"c": field(m.get(i.operands[0]), known(m.get(i.operands[1])) % i.operands[0].bits, 1)}


@rule("bsr", "bsf", "tzcnt", "lzcnt")
def _count_zeros(m: X86, i: Instruction) -> None:
    x, bits = known(m.get(i.operands[1])), i.operands[0].bits
    lowest = (x & -x).bit_length() - 1 if x else bits
    if i.name.endswith("cnt"):
        m.put(i.operands[0], lowest if i.name == "tzcnt" else bits - x.bit_length())
    elif x:
        m.put(i.operands[0], lowest if i.name == "bsf" else x.bit_length() - 1)
    m.flags = {"c" if i.name.endswith("cnt") else "z": int(x == 0)}


@rule("bswap")
def _swap_bytes(m: X86, i: Instruction) -> None:
    m.put(i.operands[0], int.from_bytes(known(m.get(i.operands[0])).to_bytes(i.operands[0].bits // 8), "little"))


OPPOSITES = {"ae": "b", "ne": "e", "ns": "s", "no": "o", "a": "be", "ge": "l", "g": "le"}
CONDITIONS = [*OPPOSITES, *OPPOSITES.values()]


def condition(m: X86, name: str) -> Value:
    if name in OPPOSITES:
        return invert(condition(m, OPPOSITES[name]), 1)
    if name in ("be", "le"):
        return bitwise(Op.OR, condition(m, name[0]), m.flag("z"))
    if name == "l":
        return bitwise(Op.XOR, m.flag("s"), m.flag("o"))
    return m.flag({"b": "c", "e": "z"}.get(name, name))


@rule(*(f"set{name}" for name in CONDITIONS))
def _set(m: X86, i: Instruction) -> None:
    m.put(i.operands[0], condition(m, i.name[3:]))


@rule(*(f"cmov{name}" for name in CONDITIONS))
def _move_if(m: X86, i: Instruction) -> None:
    m.put(i.operands[0], select(condition(m, i.name[4:]), m.get(i.operands[1]), m.get(i.operands[0])))


@rule("jmp", "call", "jrcxz", *(f"j{name}" for name in CONDITIONS))
def _jump(m: X86, i: Instruction) -> None:
    if i.name in ("jmp", "call") or known(is_zero(m.registers[RCX]) if i.name == "jrcxz" else condition(m, i.name[1:])):
        target = known(m.get(i.operands[0]))
        if i.name == "call":
            m.push(m.pc)
        m.pc = target


@rule("ret")
def _return(m: X86, i: Instruction) -> None:
    m.leave()


@rule("push")
def _push(m: X86, i: Instruction) -> None:
    m.push(m.get(i.operands[0]))


@rule("pop")
def _pop(m: X86, i: Instruction) -> None:
    m.put(i.operands[0], m.pop())


@rule("kmovw")
def _move_opmask(m: X86, i: Instruction) -> None:
    m.put(i.operands[0], low(m.get(i.operands[1]), 16))


@rule("kxorw", "kandw", "korw", "kxnorw")
def _opmask_logic(m: X86, i: Instruction) -> None:
    x, y = m.get(i.operands[1]), m.get(i.operands[2])
    result = low(bitwise({"kandw": Op.AND, "korw": Op.OR}.get(i.name, Op.XOR), x, y), 16)
    m.put(i.operands[0], invert(result, 16) if i.name == "kxnorw" else result)


@rule("kshiftlw", "kshiftrw")
def _opmask_shift(m: X86, i: Instruction) -> None:
    x, count = low(m.get(i.operands[1]), 16), known(m.get(i.operands[2], 8))
    m.put(i.operands[0], shift_left(x, count, 16) if i.name == "kshiftlw" else high(x, count))


# Leaf 7 of CPUID, for each back end: BMI1, AVX2, BMI2 and ADX, and then all the rest.
FEATURES = {"portable": 0, "avx2": 1 << 3 | 1 << 5 | 1 << 8 | 1 << 19, "avx512": 0xFFFF_FFFF}


@rule("cpuid", "xgetbv")
def _features(m: X86, i: Instruction) -> None:
    """Poses as a CPU on which the crate picks the back end `m.cpu`."""
    leaf = known(low(m.registers[RAX], 32)) if i.name == "cpuid" else None
    for number in (RAX, RDX) if leaf is None else (RAX, RBX, RCX, RDX):
        # The decoder does not know APX, which is in RDX.
        m.registers[number] = {RBX: FEATURES[m.cpu], RDX: 0}.get(number, 0xFFFF_FFFF) if leaf == 7 else 0xFFFF_FFFF
