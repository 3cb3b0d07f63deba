package io.ratesmith.credibility;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.design.Frame;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Words;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A panel's rows, checked and grouped. A row that cannot be used has the weight 0. */
final class Observations {
    private final Table table;
    private final List<String> columns;
    private final Notices notices;
    private final double[] ratios;
    private final double[] weights;
    private final Codes groups;
    private final int[] examples;
    private final double[] groupWeights;
    private final double[] groupMeans;

    Observations(Table table, String ratio, Optional<String> weight, List<String> columns, Notices notices) {
        this.table = table;
        this.columns = columns;
        this.notices = notices;
        ratios = new Expression.Name(ratio).numbers(table).numbers();
        weights = Frame.volumeOf(weight.map(Expression.Name::new), table).numbers();
        // A period with neither is simply missing.
        leaveOut(ratio, row -> Double.isNaN(ratios[row]) && weight.isPresent() && weights[row] > 0);
        leaveOut(weight.orElse(""), row -> Double.isNaN(weights[row]) && !Double.isNaN(ratios[row]));
        Arrays.setAll(weights, row -> Double.isNaN(weights[row] + ratios[row]) ? 0 : weights[row]);
        Arrays.setAll(ratios, row -> weights[row] == 0 ? 0 : ratios[row]);
        if (Vectors.isZero(weights)) {
            throw new InputException(
                    Reason.NO_ROWS,
                    Place.ofFile(table.source().name()),
                    "no row has both a ratio and a weight above 0",
                    "Check those columns");
        }
        groups = nodes(columns.size());
        examples = groups.firstRows();
        groupWeights = groups.sums(weights);
        groupMeans = means(ratios);
    }

    private void leaveOut(String column, IntPredicate test) {
        int[] rows = IntStream.range(0, ratios.length).filter(test).toArray();
        if (rows.length > 0) {
            notices.setAside(
                    Reason.MISSING_VALUE,
                    table.at(rows, column),
                    "the number is missing in " + Words.count(rows.length, "row"),
                    "They are left out");
        }
    }

    /** For each row, its node among those that the first {@code depth} group columns tell apart. */
    Codes nodes(int depth) {
        return Codes.joint(
                columns.subList(0, depth).stream()
                        .map(name -> table.column(name).asLevels().codes())
                        .toList(),
                ratios.length);
    }

    List<String> columns() {
        return columns;
    }

    Notices notices() {
        return notices;
    }

    Table table() {
        return table;
    }

    double[] ratios() {
        return ratios;
    }

    double[] weights() {
        return weights;
    }

    Codes groups() {
        return groups;
    }

    double[] groupWeights() {
        return groupWeights;
    }

    double[] sums(double[] ofRow) {
        return groups.sums(ofRow);
    }

    /** The weighted mean in each group; 0 in one without weight. */
    double[] means(double[] ofRow) {
        double[] sums = sums(IntStream.range(0, ofRow.length)
                .mapToDouble(row -> weights[row] > 0 ? weights[row] * ofRow[row] : 0)
                .toArray());
        Arrays.setAll(sums, group -> groupWeights[group] > 0 ? sums[group] / groupWeights[group] : 0);
        return sums;
    }

    /** The weighted mean of a column in each group, or its plain mean in a group without weight. */
    double[] meansOverAllRows(String column) {
        double[] values = complete(column, row -> true);
        double[] weighted = means(values);
        double[] plain = sums(values);
        double[] rows = groups.counts();
        Arrays.setAll(weighted, group -> groupWeights[group] > 0 ? weighted[group] : plain[group] / rows[group]);
        return weighted;
    }

    /** A column that cannot be negative, with 0 in the rows that are not used. */
    double[] volumes(String column) {
        Frame.volumeOf(Optional.of(Expression.ofColumnOrText(column, table::has)), table);
        return numbers(column);
    }

    /** A column that every used row must have, with 0 in the others. */
    double[] numbers(String column) {
        double[] values = complete(column, row -> weights[row] > 0);
        Arrays.setAll(values, row -> weights[row] > 0 ? values[row] : 0);
        return values;
    }

    private double[] complete(String column, IntPredicate needed) {
        double[] values =
                Expression.ofColumnOrText(column, table::has).numbers(table).numbers();
        int[] missing = IntStream.range(0, values.length)
                .filter(row -> needed.test(row) && Double.isNaN(values[row]))
                .toArray();
        if (missing.length > 0) {
            throw new InputException(
                    Reason.MISSING_VALUE,
                    table.at(missing, column),
                    "the number is missing",
                    "Fill it in, or leave the row out with `where`");
        }
        return values;
    }

    /** The number of used rows in each group. */
    double[] periods() {
        return sums(Arrays.stream(weights).map(Math::signum).toArray());
    }

    /** The levels of a row, from the outermost down to a depth. */
    List<String> path(int row, int depth) {
        return columns.subList(0, depth).stream()
                .map(table::column)
                .map(column -> column.entryLevel(column.entry(row)))
                .toList();
    }

    CredibilityPremiums.Group group(int index, double credibility, double premium, Node details) {
        double mean = groupWeights[index] > 0 ? groupMeans[index] : Double.NaN;
        return new CredibilityPremiums.Group(
                path(examples[index], columns.size()), groupWeights[index], mean, credibility, premium, details);
    }

    CredibilityPremiums result(
            double collective, double within, double between, List<CredibilityPremiums.Group> rated, Node details) {
        return new CredibilityPremiums(
                collective, within, between, rated, details, notices.warnings(), notices.diagnostics());
    }
}
