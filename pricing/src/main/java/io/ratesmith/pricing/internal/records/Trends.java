package io.ratesmith.pricing.internal.records;

import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.pricing.results.ClaimsTrend;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Fits a trend to the yearly frequency and severity. */
final class Trends {
    private Trends() {}

    /** From the number and the cost of each year's claims, and the exposure of each year where that is known. */
    static ClaimsTrend of(
            String peril, SortedMap<Integer, double[]> claimsByYear, Map<Integer, Double> exposureByYear) {
        SortedMap<Integer, double[]> all = new TreeMap<>(claimsByYear);
        exposureByYear.keySet().forEach(year -> all.putIfAbsent(year, new double[2]));
        double[] years = all.keySet().stream().mapToDouble(Integer::doubleValue).toArray();
        double[] counts = all.values().stream().mapToDouble(sums -> sums[0]).toArray();
        double[] costs = all.values().stream().mapToDouble(sums -> sums[1]).toArray();
        double[] exposures = all.keySet().stream()
                .mapToDouble(year -> exposureByYear.getOrDefault(year, Double.NaN))
                .toArray();
        Line frequency = Line.through(years, counts, exposures, counts);
        Line severity = Line.through(years, costs, counts, counts);
        List<ClaimsTrend.Year> lines = new ArrayList<>();
        for (int i = 0; i < years.length; i++) {
            lines.add(new ClaimsTrend.Year(
                    (long) years[i],
                    exposures[i],
                    counts[i],
                    costs[i],
                    counts[i] / exposures[i],
                    costs[i] / counts[i],
                    frequency.at(years[i]),
                    severity.at(years[i])));
        }
        return new ClaimsTrend(
                peril,
                Math.expm1(frequency.slope),
                Math.expm1(severity.slope),
                Math.expm1(frequency.slope + severity.slope),
                List.copyOf(lines));
    }

    /** A weighted least-squares line through the logarithms of some ratios. With fewer than two, its slope is NaN. */
    private record Line(double meanYear, double meanLog, double slope) {
        static Line through(double[] allYears, double[] above, double[] below, double[] allWeights) {
            int[] usable = IntStream.range(0, allYears.length)
                    .filter(i -> above[i] > 0 && below[i] > 0)
                    .toArray();
            double[] years = Vectors.select(allYears, usable);
            double[] weights = Vectors.select(allWeights, usable);
            double[] logs = Arrays.stream(usable)
                    .mapToDouble(i -> Math.log(above[i] / below[i]))
                    .toArray();
            double meanYear = Vectors.dot(weights, years) / Vectors.sum(weights);
            double meanLog = Vectors.dot(weights, logs) / Vectors.sum(weights);
            double products = 0;
            double squares = 0;
            for (int i = 0; i < years.length; i++) {
                products += weights[i] * (years[i] - meanYear) * (logs[i] - meanLog);
                squares += weights[i] * (years[i] - meanYear) * (years[i] - meanYear);
            }
            return new Line(meanYear, meanLog, years.length < 2 ? Double.NaN : products / squares);
        }

        double at(double year) {
            return Math.exp(meanLog + slope * (year - meanYear));
        }
    }
}
