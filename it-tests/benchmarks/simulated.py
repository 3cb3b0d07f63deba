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
