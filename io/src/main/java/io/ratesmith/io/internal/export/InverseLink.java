package io.ratesmith.io.internal.export;

import static io.ratesmith.io.internal.export.Operator.ADD;
import static io.ratesmith.io.internal.export.Operator.MULTIPLY;
import static io.ratesmith.io.internal.export.Operator.POWER;
import static io.ratesmith.io.internal.export.Operator.SUBTRACT;
import static io.ratesmith.io.internal.export.Operator.exponential;
import static io.ratesmith.io.internal.export.Operator.positive;
import static io.ratesmith.io.internal.export.Operator.quotient;

import io.ratesmith.InputException;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.io.internal.export.Value.Constant;
import io.ratesmith.spi.Link;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The way from a linear predictor η to a mean μ.
 *
 * @param name the link's name
 * @param power p, of a link η = μ^p; NaN for the others
 */
record InverseLink(String name, double power) {
    private static final List<String> NAMES =
            List.of("cloglog", "identity", "inverse", "log", "logit", "power", "probit", "reverse-logit", "sqrt");
    private static final Map<String, Double> POWERS = Map.of("identity", 1.0, "inverse", -1.0, "sqrt", 0.5);
    private static final String POWER_PREFIX = "power(p=";
    /** A link does not tell its power, and the logarithm that finds it is good to about this many digits. */
    private static final MathContext POWER_DIGITS = new MathContext(14);

    /** The step h of the rule for Φ, whose relative error is about exp(-π²/h²) = 1e-12. */
    private static final double PROBIT_STEP = 0.6;
    /** The next term would have the weight exp(-(9.5 h)²) = 8e-15. */
    private static final int PROBIT_TERMS = 9;

    static InverseLink of(Link link) {
        if (!NAMES.contains(link.name())) {
            throw new InputException(
                    Reason.INEXACT_EXPORT,
                    "the " + link.name() + " link cannot be exported exactly",
                    "Use one of: " + Words.list(NAMES));
        }
        if (!link.name().equals("power")) {
            return named(link.name());
        }
        double power = Math.log(link.predictor(2)) / Math.log(2);
        return new InverseLink(
                "power", new BigDecimal(power).round(POWER_DIGITS).doubleValue());
    }

    /** Reads what {@link #label} gave. */
    static InverseLink named(String label) {
        return label.startsWith(POWER_PREFIX)
                ? new InverseLink("power", Numerals.parse(label.substring(POWER_PREFIX.length(), label.length() - 1)))
                : new InverseLink(label, POWERS.getOrDefault(label, Double.NaN));
    }

    /** The link as a user writes it. */
    String label() {
        return name.equals("power") ? POWER_PREFIX + Numerals.exact(power) + ")" : name;
    }

    /** Whether η has the unit of the mean, or of a power of it. */
    boolean isPower() {
        return !Double.isNaN(power);
    }

    boolean givesProbability() {
        return !isPower() && !name.equals("log");
    }

    /** The mean; missing outside the range that the family allows. */
    Value mean(Value predictor, Range allowed) {
        Value mean = mean(predictor);
        boolean isPositive = Math.abs(power) != 1;
        if (allowed.lower() > (isPositive ? 0 : Double.NEGATIVE_INFINITY)) {
            mean = Operator.ABOVE.of(mean, Value.of(allowed.lower()));
        }
        if (allowed.upper() < (givesProbability() ? 1 : Double.POSITIVE_INFINITY)) {
            mean = Operator.CLAMP.of(mean, Value.of(-Cells.LARGEST), Value.of(allowed.upper()));
        }
        return mean;
    }

    private Value mean(Value predictor) {
        return switch (name) {
            case "log" -> exponential(predictor);
            case "logit" -> Operator.DIVIDE.of(Constant.ONE, ADD.of(Constant.ONE, decay(predictor)));
            case "reverse-logit" ->
                Operator.DIVIDE.of(Constant.ONE, ADD.of(Constant.ONE, decay(SUBTRACT.of(Constant.ZERO, predictor))));
            case "cloglog" -> SUBTRACT.of(Constant.ONE, decay(exponential(predictor)));
            case "probit" -> normalProbability(predictor.shared());
            default -> root(predictor);
        };
    }

    private Value root(Value predictor) {
        if (Math.abs(power) == 1) {
            return power == 1 ? predictor : quotient(Constant.ONE, predictor);
        }
        return power == 0.5
                ? POWER.of(positive(predictor), Value.of(2))
                : exponential(quotient(Operator.LN.of(positive(predictor)), Value.of(power)));
    }

    private static Value decay(Value value) {
        return exponential(SUBTRACT.of(Constant.ZERO, value));
    }

    // Few databases have Φ. The midpoint rule on erfc(x) = (2x/π) exp(-x²) ∫ exp(-t²)/(t² + x²) dt over t > 0, with the
    // residue of its pole, gives at x = -η/√2 and t = (k + ½)h:
    // Φ(η) = 1/(1 + exp(-√2 πη/h)) - (√2 h/π) η exp(-η²/2) Σ exp(-t²)/(2t² + η²).
    private static Value normalProbability(Value predictor) {
        Value square = POWER.of(predictor, Value.of(2)).shared();
        List<Value> terms = new ArrayList<>();
        for (int k = 0; k < PROBIT_TERMS; k++) {
            double node = (k + 0.5) * PROBIT_STEP;
            terms.add(Operator.DIVIDE.of(Value.of(Math.exp(-node * node)), ADD.of(Value.of(2 * node * node), square)));
        }
        Value steep = exponential(MULTIPLY.of(Value.of(-Math.sqrt(2) * Math.PI / PROBIT_STEP), predictor));
        Value bell = exponential(MULTIPLY.of(Value.of(-0.5), square));
        return SUBTRACT.of(
                Operator.DIVIDE.of(Constant.ONE, ADD.of(Constant.ONE, steep)),
                MULTIPLY.of(Value.of(Math.sqrt(2) * PROBIT_STEP / Math.PI), predictor, bell, ADD.of(terms)));
    }
}
