package io.ratesmith.design;

import io.ratesmith.Node;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.table.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Columns that are fitted as the little that earlier columns leave of them. The cube of a calendar year differs from a
 * parabola in its tenth digit, which X'WX cannot hold, since it squares that difference. Its remainder Xv is an
 * ordinary column. With M the identity whose column j is v, the fitted coefficients γ give the terms' own as β = Mγ.
 */
record Remainders(List<Remainder> all) {
    static final Remainders NONE = new Remainders(List.of());

    /** @param direction v, over the terms' own coefficients */
    record Remainder(int column, double[] direction) {}

    static Remainders load(Node saved, int size) {
        List<Remainder> all = new ArrayList<>();
        for (Node one : saved.asList()) {
            int column = Objects.checkIndex(one.get("column").asInt(), size);
            all.add(new Remainder(column, one.get("direction").asNumbers(size)));
        }
        return new Remainders(List.copyOf(all));
    }

    Node save() {
        return Node.list(all.stream()
                .map(one -> Node.builder()
                        .put("column", one.column)
                        .put("direction", one.direction)
                        .build())
                .toList());
    }

    /** With one more, whose direction is given over the fitted coefficients. */
    Remainders with(int column, double[] fittedDirection) {
        List<Remainder> more = new ArrayList<>(all);
        more.add(new Remainder(column, ownCoefficients(fittedDirection)));
        return new Remainders(List.copyOf(more));
    }

    int[] columns() {
        return all.stream().mapToInt(Remainder::column).toArray();
    }

    /** β = Mγ. */
    double[] ownCoefficients(double[] fitted) {
        double[] own = fitted.clone();
        all.forEach(one -> own[one.column] = 0);
        all.forEach(one -> Vectors.addTimes(own, 0, one.direction, 0, own.length, fitted[one.column]));
        return own;
    }

    /** M'w, so that w'β is the same quantity in terms of γ. */
    double[] fittedWeights(double[] own) {
        if (all.isEmpty()) {
            return own;
        }
        double[] fitted = own.clone();
        all.forEach(one -> fitted[one.column] = Vectors.dot(own, one.direction));
        return fitted;
    }

    Map<Integer, Double> fittedWeights(Map<Integer, Double> own) {
        Map<Integer, Double> fitted = new TreeMap<>(own);
        for (Remainder one : all) {
            double weight = 0;
            for (Map.Entry<Integer, Double> part : own.entrySet()) {
                weight += part.getValue() * one.direction[part.getKey()];
            }
            fitted.put(one.column, weight);
        }
        return fitted;
    }

    /** The remainders on the rows of a design, as basis functions that follow those of its terms. */
    List<CodedTerm> on(Design ofTerms, int firstBasisFunction) {
        return IntStream.range(0, all.size())
                .mapToObj(index ->
                        coded(ofTerms.timesExactly(all.get(index).direction)).placedAt(firstBasisFunction + index))
                .toList();
    }

    private static CodedTerm coded(double[] ofRow) {
        Column values = Column.ofNumbers("", ofRow);
        BasisTable distinct = new BasisTable(1, values.entryCount());
        BasisRow row = new BasisRow(1);
        int[] codes = new int[values.entryCount()];
        for (int entry = 0; entry < codes.length; entry++) {
            row.clear();
            row.set(0, values.entryNumber(entry));
            codes[entry] = distinct.add(row, -1);
        }
        return distinct.toTerm(values.codes(), codes, 1);
    }
}
