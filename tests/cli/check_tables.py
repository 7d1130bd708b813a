"""Tables as people write them, for the tests of `check`."""

import functools
import json

import mpmath

G7 = [
    (-0.9491079123427585, 0.1294849661688697),
    (-0.7415311855993945, 0.27970539148927664),
    (-0.4058451513773972, 0.3818300505051189),
    (0.0, 0.4179591836734694),
    (0.4058451513773972, 0.3818300505051189),
    (0.7415311855993945, 0.27970539148927664),
    (0.9491079123427585, 0.1294849661688697),
]


class Checker:
    """Runs `check`, and gets true rules from `rule`, whose own tests vouch for them."""

    def __init__(self, quadcert):
        self.quadcert = quadcert

    @functools.cache  # noqa: B019 (there is one Checker, for the whole session)
    def texts(self, request):
        result = self.quadcert("rule", *request.split(), "--format", "csv")
        assert result.returncode == 0, result.stderr
        return [tuple(line.split(",")) for line in result.stdout.splitlines()[1:]]

    def rows(self, request):
        return [[float(cell) for cell in row] for row in self.texts(request)]

    def precise_rows(self, request):
        with mpmath.workdps(60):
            texts = self.texts(request + " --digits 50")
            return [[mpmath.mpf(cell) for cell in row] for row in texts]

    def report(self, *arguments, stdin=None):
        result = self.quadcert("check", *arguments, "--format", "json", stdin=stdin)
        assert result.returncode in (0, 1), result.stderr
        report = json.loads(result.stdout)
        assert report["verdict"] == ("fail" if result.returncode else "pass")
        return report

    def all(self, text, *options):
        return self.report("-", *options, stdin=text)["rules"]

    def one(self, table, *options):
        """The one rule in a text, or in a list of rows."""
        (rule,) = self.all(table if isinstance(table, str | bytes) else lines(table), *options)
        return rule

    def error(self, text, *options):
        result = self.quadcert("check", "-", *options, stdin=text)
        assert (result.returncode, result.stdout) == (2, "")
        return result.stderr


def lines(rows, spell=str, between=" "):
    return "".join(between.join(map(spell, row)) + "\n" for row in rows)


def identity(rule):
    return rule["family"], rule["n"], rule["verdict"]


def faults(rule):
    return sorted((f["column"], f["index"] or 0, f["kind"]) for f in rule["findings"])


def diagnoses(rule):
    return [diagnosis["kind"] for diagnosis in rule["diagnoses"]]
