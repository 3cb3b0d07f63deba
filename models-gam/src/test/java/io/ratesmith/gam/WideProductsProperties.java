package io.ratesmith.gam;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.Notices;
import io.ratesmith.Workers;
import io.ratesmith.design.Design;
import io.ratesmith.design.Predictor;
import io.ratesmith.fitting.Fitting;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

/** The products with a design of many-valued numbers, splines and factors are those of its rows written out. */
@PropertyDefaults(tries = 6, shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
class WideProductsProperties {
    private static final List<String> TERMS = List.of(
            "x0",
            "x1",
            "x2",
            "x3",
            "x4",
            "s(x5, bs=cr, k=5)",
            "s(x6, bs=ps, k=6)",
            "s(x7, bs=cc, k=5, period=1)",
            "s(x8, by=small, k=4)",
            "te(x0, x9, k=3)",
            "small",
            "medium",
            "small:x9",
            "band(x1, 0.3, 0.6)");

    private static Table table(Random random, int rows) {
        List<Column> columns = new ArrayList<>();
        for (int j = 0; j < 10; j++) {
            columns.add(Column.ofNumbers(
                    "x" + j,
                    random.ints(rows, 0, 3000).mapToDouble(i -> i / 3000.0).toArray()));
        }
        Map.of("small", 3, "medium", 9, "long", 1100).entrySet().stream()
                .sorted(Map.Entry.comparingByKey())
                .forEach(factor -> columns.add(Column.ofTexts(
                        factor.getKey(),
                        random.ints(rows, 0, factor.getValue())
                                .mapToObj(level -> "L" + level)
                                .toList())));
        return Table.of(columns);
    }

    private static Predictor predictor(String terms, Table table) {
        return Fitting.of(RATESMITH.request(ModelSpec.of("I(x0 + x5 * x6) ~ " + terms), List.of(table)))
                .predictor();
    }

    private static Design design(Predictor predictor, Table table, int threads) {
        return predictor.encode(table, false, Notices.of(false), Workers.of(threads));
    }

    // A random v stands for all of X'WX, since X'WXv is the sum of w·x(x'v).
    @Property(seed = "1")
    void theyAreSumsOverTheRows(@ForAll long seed, @ForAll boolean withLongFactor) {
        Random random = new Random(seed);
        Table table = table(random, 9000);
        String terms = TERMS.stream().filter(term -> random.nextInt(4) > 0).collect(Collectors.joining(" + "));
        Design design = design(predictor(terms + (withLongFactor ? " + long" : ""), table), table, 2);
        double[] weights = random.doubles(9000).toArray();
        double[] direction = random.doubles(design.columnCount(), -1, 1).toArray();
        double[] products = new double[9000];
        double[] sums = new double[direction.length];
        double[] squares = new double[direction.length];
        for (int row = 0; row < products.length; row++) {
            double[] x = design.row(row);
            products[row] = Vectors.dot(x, direction);
            Vectors.addTimes(sums, 0, x, 0, x.length, weights[row]);
            Vectors.addTimes(squares, 0, x, 0, x.length, weights[row] * products[row]);
        }
        double[] forScoring = design.times(direction);
        assertThat(forScoring).containsExactly(products, within(1e-11));
        assertThat(design.gram(weights).times(direction)).containsExactly(squares, within(1e-7));
        assertThat(design.transposeTimes(weights)).containsExactly(sums, within(1e-8));
        assertThat(design.times(direction)).containsExactly(forScoring);
    }

    @Example
    void severalRunsOfRowsGiveTheSameBitsOnAnyThreads() {
        Random random = new Random(1);
        Table table = table(random, 140_000);
        Predictor predictor = predictor("x0 + x1 + s(x5, bs=cr, k=5) + medium", table);
        double[] weights = random.doubles(140_000).toArray();
        double[] direction = random.doubles(predictor.size()).toArray();
        Design alone = design(predictor, table, 1);
        double[] weighted = alone.times(direction);
        Arrays.setAll(weighted, row -> weighted[row] * weights[row]);
        assertThat(design(predictor, table, 3).gram(weights).times(direction))
                .containsExactly(alone.gram(weights).times(direction))
                .containsExactly(alone.transposeTimes(weighted), within(1e-6));
    }
}
