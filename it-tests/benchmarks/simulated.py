"""Seeded tables for the benchmarks, each in a temporary file."""
import math
import random
import tempfile
from contextlib import contextmanager

LAPSE_CURVES = {"age": 20, "tenure": 25, "premium": 30}


@contextmanager
def table(header, rows):
    with tempfile.NamedTemporaryFile("w", suffix=".csv") as file:
        file.write(header + "\n")
        file.writelines(row + "\n" for row in rows)
        file.flush()
        yield file.name


def lapses(count, decimals=2):
    draw = random.Random(1)

    def row():
        channel, age, months = draw.randrange(4), draw.randint(18, 85), int(draw.expovariate(1 / 70)) % 360
        premium = draw.lognormvariate(5.8, 0.4)
        log_odds = (-1.8 + 0.2 * channel + 0.5 * math.sin(age / (7 + channel)) + math.exp(-months / (15 + 8 * channel))
                    + (0.3 + 0.1 * channel) * math.tanh((premium - 350) / 80))
        return f"C{channel},{age},{months},{premium:.{decimals}f},{int(draw.random() < 1 / (1 + math.exp(-log_odds)))}"

    return table("channel,age,tenure,premium,lapsed", (row() for _ in range(count)))


def losses(count):
    draw = random.Random(2)

    def row():
        zone, age, value = draw.randrange(20), draw.randint(18, 85), round(draw.lognormvariate(9.5, 0.6))
        loss = draw.lognormvariate(4 + 0.02 * zone + 0.3 * math.log(value), 1.3 if age < 25 else 1)
        return f"Z{zone},{age},{value},{loss:.2f}"

    return table("zone,age,value,loss", (row() for _ in range(count)))


def policies(count, models):
    """Car models differ in risk, and each tends to one power, so the two terms compete."""
    draw = random.Random(3)
    effects = [draw.lognormvariate(0, 0.3) for _ in range(models)]

    def row():
        model, zone, age = int(models * draw.random() ** 2), draw.randrange(20), draw.randint(18, 85)
        power, bonus, years = model % 10 + draw.randrange(3), 50 + int(draw.expovariate(0.1)), draw.randint(1, 100) / 100
        mean = years * effects[model] * math.exp(-2.6 + 0.02 * zone + 0.6 * (age < 25) + 0.03 * power + 0.005 * bonus)
        claims, waited = 0, draw.expovariate(1)
        while waited < mean:
            claims, waited = claims + 1, waited + draw.expovariate(1)
        return f"M{model},Z{zone},{age},{power},{bonus},{years},{claims}"

    return table("model,zone,age,power,bonus,years,claims", (row() for _ in range(count)))
