"""Proof exercises for the tests of pages."""


def proving(language, kind="pumping", alphabet="ab", **keys):
    return {"kind": kind, "title": "A proof", "alphabet": list(alphabet), "language": language, **keys}


MORE_A = proving("{ a^n b^m | n > m }")
PRIMES = proving("{ a^n | prime(n) }", alphabet="a")
PALINDROMES = proving("{ w | w = w^R }", "fooling-set")
EVEN = proving("{ a^n a^n | n >= 0 }", "regular-or-not", equivalent="(aa)*")
ANBN = proving("{ a^n b^n | n >= 0 }", "regular-or-not", proof={"word": "a^p b^p", "i": 2})
