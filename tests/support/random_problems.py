"""Random problems of the whole family: u_t = k u_xx + c u_x - h u + Q(x,t), with any linear ends or on a ring."""

import re
from fractions import Fraction

_BIOTS = ("1/1000000", "1/1000", "1/3", "1", "2", "7", "1000", "1000000", "-1/1000000", "-1/2", "-1", "-2", "-3", "-6")
_SPANS = (("0", "1"), ("0", "2"), ("0", "pi"), ("0", "pi"), ("-1", "1"), ("1", "5/2"), ("-pi", "pi"), ("0", "1/2"))


class _Draw:
    def __init__(self, generator, letters):
        self.pick, self.chance, self._letters = generator.choice, lambda p: generator.random() < p, letters
        self.start, self.end = self.pick(_SPANS)
        self.constants = {}
        if self.start == "0":
            self.end = self.named("L", self.end)
        self.length = f"({self.end} - ({self.start}))"

    def named(self, name, value):
        """The value, or now and then a letter that stands for it."""
        if name in self.constants or not self.chance(self._letters):
            return f"({value})"
        self.constants[name] = str(value)
        return name

    def number(self):
        return f"({self.pick([1, 1, 2, 3, 5, -1, -2, -4, Fraction(1, 2), Fraction(-3, 2)])})"

    def place(self):
        return f"({self.start} + {self.pick(['1/2', '1/3', '3/4', '1/5'])}*{self.length})"

    def smooth(self):
        wave = self.pick(["1", "2", "3", "1/2", "3/2", f"pi/{self.length}", f"2*pi/{self.length}"])
        wave, rate = self.named("b", wave) if "L" not in wave else wave, self.pick(["1", "-1", "2", "-1/2", "-2"])
        shapes = ["1", "1", "x", "x^2", "(x^3 - x)", f"exp({rate}*x)", f"x*exp({rate}*x)", f"cosh({rate}*x)"]
        shapes += [f"sin({wave}*x)", f"cos({wave}*x)", f"x*cos({wave}*x)", f"exp({rate}*x)*sin({wave}*x)"]
        return f"{self.number()}*{self.pick(shapes)}"

    def profile(self):
        if self.chance(0.2):
            return f"{{{self.smooth()} for x < {self.place()}; {self.pick(['0', self.smooth()])} otherwise}}"
        if self.chance(0.1):
            return f"{self.number()}*{self.pick(['delta', 'abs'])}(x - {self.place()})"
        return f"({self.smooth()} + {self.smooth()})" if self.chance(0.2) else self.smooth()

    def course(self):
        rate, switch = self.pick(["1", "4", "2", "9", "1/4", "-1", "pi^2"]), self.pick(["1/10", "1/2", "1", "2"])
        kind = self.pick(range(10))
        if kind < 3:
            return f"{self.pick(['1', '1', 't'])}*exp(-{self.named('r', rate)}*t)"
        if kind < 5:
            return f"{self.pick(['sin', 'cos', 'exp(-t)*sin'])}({self.named('w', self.pick([1, 2, 5]))}*t)"
        if kind < 7:
            return self.pick(["t", "t^2", "(1 - t)"])
        before, after = self.pick([("1", "0"), ("0", "1"), ("t", switch), ("sin(2*t)", "0"), ("2", "exp(-t)")])
        return f"{{{before} for t < {switch}; {after} otherwise}}"

    def condition(self, place, outward):
        value = self.pick(["0", "0", self.number(), f"{self.number()}*{self.course()}"])
        u, slope = f"u({place},t)", f"u_x({place},t)"
        if self.chance(0.5):
            return f"{self.pick([u, slope])} = {value}"
        transfer = self.named("g", self.pick(_BIOTS)) + self.pick(["", f"/{self.length}"])
        return f"{slope} {outward} {transfer}*{u} = {value}"

    def text(self):
        equation = f"u_t = {self.named('k', self.pick(['1', '1', '1', '2', '1/4']))}*u_xx"
        if self.chance(0.3):
            equation += f" + {self.named('c', self.pick([1, -1, 2, -2, 4, -6]))}*u_x"
        if self.chance(0.35):
            equation += f" - {self.named('h', self.pick([1, 4, '1/4', -1, -1, -4, '-1/4', '-pi^2']))}*u"
        for _ in range(self.pick([0, 0, 1, 1, 1, 2])):
            equation += f" + {self.profile()}" + (f"*{self.course()}" if self.chance(0.5) else "")
        if self.chance(0.17):
            ends = [f"{u}({self.start},t) = {u}({self.end},t)" for u in ("u", "u_x")]
        else:
            ends = [self.condition(self.start, "-"), self.condition(self.end, "+")]
        return "; ".join([equation, *ends, f"u(x,0) = {'0' if self.chance(0.25) else self.profile()}"])


def random_problem(generator, letters=0.0):
    """The text of a problem, and values for its constants. `letters` is the chance that a number becomes a letter.

    The numbers are few and simple, so that resonances and zero eigenvalues come up often.
    """
    draw = _Draw(generator, letters)
    text = draw.text()
    return text, {name: value for name, value in draw.constants.items() if re.search(rf"\b{name}\b", text)}
