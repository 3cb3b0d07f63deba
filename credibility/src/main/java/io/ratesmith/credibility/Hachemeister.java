package io.ratesmith.credibility;

import io.ratesmith.ConvergenceException;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.numbers.Vectors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** Regression credibility for straight lines. Time is counted from the forecast, so a line's intercept is its premium. */
final class Hachemeister {
    private static final int MOST_STEPS = 100_000;
    private static final double TOLERANCE = 1e-11;

    private final Observations data;
    private final double at;
    private final List<Line> all = new ArrayList<>();
    private final List<Line> determined;
    private final double within;

    Hachemeister(Observations data, String time, OptionalDouble forecast) {
        this.data = data;
        double[] times = data.numbers(time);
        at = forecast.orElse(1
                + IntStream.range(0, times.length)
                        .filter(row -> data.weights()[row] > 0)
                        .mapToDouble(row -> times[row])
                        .max()
                        .orElseThrow());
        if (!Double.isFinite(at)) {
            throw new InputException(Reason.BAD_SETTING, "the time of the forecast is " + at, "Give a number");
        }
        double[] meanTimes = data.means(times);
        double[] meanRatios = data.means(data.ratios());
        double[] t = Vectors.plus(times, -1, data.groups().spread(meanTimes));
        double[] y = Vectors.plus(data.ratios(), -1, data.groups().spread(meanRatios));
        double[] tt = products(t, t);
        double[] ty = products(t, y);
        double[] yy = products(y, y);
        double[] periods = data.periods();
        for (int i = 0; i < tt.length; i++) {
            double weight = data.groupWeights()[i];
            double centre = meanTimes[i] - at;
            boolean sloped = tt[i] > 1e-20 * weight * meanTimes[i] * meanTimes[i];
            double slope = sloped ? ty[i] / tt[i] : 0;
            all.add(new Line(
                    new double[] {meanRatios[i] - slope * centre, slope},
                    new Matrix(weight, weight * centre, weight * centre, tt[i] + weight * centre * centre),
                    sloped,
                    sloped && periods[i] > 2 ? Math.max(0, yy[i] - slope * ty[i]) / (periods[i] - 2) : Double.NaN));
        }
        determined = all.stream().filter(Line::sloped).toList();
        within = all.stream()
                .mapToDouble(Line::residualVariance)
                .filter(Double::isFinite)
                .average()
                .orElse(0);
        if (determined.size() < 2 || !(within > 0)) {
            throw new InputException(
                    Reason.TOO_LITTLE_DATA,
                    Place.ofFile(data.table().source().name()),
                    "a trend needs two groups with two times each, and one with three or more that are not on a line",
                    "Add periods, or use buhlmann-straub");
        }
    }

    private double[] products(double[] first, double[] second) {
        return data.sums(IntStream.range(0, first.length)
                .mapToDouble(row -> data.weights()[row] * first[row] * second[row])
                .toArray());
    }

    CredibilityPremiums estimate() {
        List<Matrix> credibilities = Collections.nCopies(determined.size(), Matrix.IDENTITY);
        double[] common = mean(credibilities);
        Matrix between = Matrix.ZERO;
        Matrix first = between(credibilities, common);
        for (int step = 0; step < MOST_STEPS; step++) {
            Matrix next = between(credibilities, common);

            List<Matrix> precisions = determined.stream()
                    .map(line ->
                            next.plus(line.information.inverse().times(within)).inverse())
                    .toList();
            credibilities = precisions.stream().map(next::times).toList();
            common = mean(precisions);
            boolean settled = Math.abs(next.a - between.a) <= TOLERANCE * first.a
                    && Math.abs(next.d - between.d) <= TOLERANCE * first.d;
            between = next;
            if (settled) {
                if (between.a <= 1e-7 * first.a) {
                    data.notices()
                            .warn(
                                    Reason.DOUBTFUL_CREDIBILITY,
                                    Place.NOWHERE,
                                    "The groups' lines differ no more than chance explains, so all get about the common one",
                                    "");
                }
                return result(between, common);
            }
        }
        throw new ConvergenceException("the variance between the groups' lines did not settle", "Use buhlmann-straub");
    }

    private Matrix between(List<Matrix> credibilities, double[] common) {
        Matrix sum = Matrix.ZERO;
        for (int i = 0; i < determined.size(); i++) {
            double[] d = Vectors.plus(determined.get(i).coefficients, -1, common);
            double[] shrunk = credibilities.get(i).times(d);
            double mixed = (shrunk[0] * d[1] + shrunk[1] * d[0]) / 2;
            sum = sum.plus(new Matrix(shrunk[0] * d[0], mixed, mixed, shrunk[1] * d[1]));
        }
        return sum.times(1.0 / (determined.size() - 1)).asCovariance();
    }

    private double[] mean(List<Matrix> weights) {
        double[] sum = new double[2];
        for (int i = 0; i < weights.size(); i++) {
            sum = Vectors.plus(sum, 1, weights.get(i).times(determined.get(i).coefficients));
        }
        return weights.stream().reduce(Matrix.ZERO, Matrix::plus).inverse().times(sum);
    }

    // Z = (AM + s²I)⁻¹AM with M = X'WX, which also serves a group that is too short for a line of its own.
    private CredibilityPremiums result(Matrix between, double[] common) {
        List<CredibilityPremiums.Group> groups = new ArrayList<>();
        for (int i = 0; i < all.size(); i++) {
            Matrix product = between.times(all.get(i).information);
            Matrix credibility =
                    product.plus(Matrix.IDENTITY.times(within)).inverse().times(product);
            double[] line =
                    Vectors.plus(common, 1, credibility.times(Vectors.plus(all.get(i).coefficients, -1, common)));
            double explained = between.a > 0 ? Math.max(0, Math.min(1, credibility.times(between).a / between.a)) : 0;
            groups.add(data.group(
                    i, explained, line[0], Node.builder().put("slope", line[1]).build()));
        }
        Node details = Node.builder()
                .put("at", at)
                .put("collective_slope", common[1])
                .put("slope_variance", between.d)
                .put("covariance", between.b)
                .build();
        return data.result(common[0], within, between.a, groups, details);
    }

    /** A group's weighted least squares. Without a slope of its own, it is the flat line through its mean. */
    private record Line(double[] coefficients, Matrix information, boolean sloped, double residualVariance) {}

    /** The 2 × 2 matrix with the rows (a, b) and (c, d). */
    private record Matrix(double a, double b, double c, double d) {
        static final Matrix ZERO = new Matrix(0, 0, 0, 0);
        static final Matrix IDENTITY = new Matrix(1, 0, 0, 1);

        Matrix plus(Matrix other) {
            return new Matrix(a + other.a, b + other.b, c + other.c, d + other.d);
        }

        Matrix times(double factor) {
            return new Matrix(a * factor, b * factor, c * factor, d * factor);
        }

        Matrix times(Matrix other) {
            return new Matrix(
                    a * other.a + b * other.c,
                    a * other.b + b * other.d,
                    c * other.a + d * other.c,
                    c * other.b + d * other.d);
        }

        double[] times(double[] vector) {
            return new double[] {a * vector[0] + b * vector[1], c * vector[0] + d * vector[1]};
        }

        Matrix inverse() {
            return new Matrix(d, -b, -c, a).times(1 / (a * d - b * c));
        }

        // The symmetric part of a product can have a negative variance, or a correlation beyond 1.
        Matrix asCovariance() {
            double bound = Math.sqrt(Math.max(0, a) * Math.max(0, d));
            double covariance = Math.max(-bound, Math.min(bound, b));
            return new Matrix(Math.max(0, a), covariance, covariance, Math.max(0, d));
        }
    }
}
