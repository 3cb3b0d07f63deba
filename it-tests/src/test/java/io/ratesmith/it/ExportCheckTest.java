package io.ratesmith.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.inject.multibindings.Multibinder;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Ratesmith;
import io.ratesmith.design.BasisRow;
import io.ratesmith.design.Input;
import io.ratesmith.design.Level;
import io.ratesmith.design.Summaries;
import io.ratesmith.design.Term;
import io.ratesmith.design.TermKind;
import io.ratesmith.formula.Arguments;
import io.ratesmith.formula.Expression;
import io.ratesmith.io.Content;
import io.ratesmith.io.Exports;
import io.ratesmith.io.ModelFiles;
import io.ratesmith.io.Tables;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An export that would differ from its model is refused, with the cause and a remedy. */
class ExportCheckTest {
    private static final double[] NO_BREAKS = {};
    private static final Table MONTHS = months();

    @TempDir
    Path folder;

    /** A plugin's term of one basis function, which states the given pieces. */
    private record Season(DoubleUnaryOperator curve, Term.Pieces stated) implements Term, TermKind {
        @Override
        public Term prepare(Arguments arguments, Summaries data) {
            arguments.next("a column");
            return this;
        }

        @Override
        public Term load(Node saved) {
            return this;
        }

        @Override
        public String kind() {
            return "season";
        }

        @Override
        public String name() {
            return "season";
        }

        @Override
        public List<Input> inputs() {
            return List.of(Input.Numeric.of(Expression.parse("month")));
        }

        @Override
        public List<String> coefficientNames() {
            return List.of("season");
        }

        @Override
        public int nonZeros() {
            return 1;
        }

        @Override
        public void basis(double[] inputs, BasisRow row) {
            row.set(0, curve.applyAsDouble(inputs[0]));
        }

        @Override
        public List<Level> levels() {
            return List.of(new Level("per unit", 1));
        }

        @Override
        public int levelOf(double[] inputs) {
            return 0;
        }

        @Override
        public List<Pieces> pieces() {
            return List.of(stated);
        }

        @Override
        public Node save() {
            return Node.builder().build();
        }
    }

    private static Table months() {
        Random random = new Random(3);
        double[] months = random.ints(600, 1, 13).asDoubleStream().toArray();
        return Table.of(
                Column.ofNumbers("Month", months),
                Column.ofNumbers(
                        "year", random.ints(600, 2005, 2025).asDoubleStream().toArray()),
                Column.ofNumbers(
                        "claims",
                        Arrays.stream(months)
                                .map(month -> random.nextInt(2 + (int) month))
                                .toArray()));
    }

    private static Exports seasonal(DoubleUnaryOperator curve, double[] breaks, int degree, int outerDegree) {
        Season season = new Season(curve, new Term.Pieces(breaks, degree, outerDegree));
        Ratesmith ratesmith = Ratesmith.create(binder ->
                Multibinder.newSetBinder(binder, TermKind.class).addBinding().toInstance(season));
        ModelSpec spec = ModelSpec.of("claims ~ season(month)").family("poisson");
        return Exports.of(Tariff.of(ratesmith, ratesmith.fit(spec, MONTHS).as(MeanModel.class)));
    }

    static Stream<Named<Exports>> untruePieces() {
        return Stream.of(
                Named.of("a wave as a line", seasonal(month -> Math.cos(month * Math.PI / 6), NO_BREAKS, 1, 1)),
                Named.of("December alone", seasonal(month -> month == 12 ? 1 : 0, new double[] {1, 13}, 0, 0)),
                Named.of("a break on the wrong side", seasonal(month -> month > 6 ? 1 : 0, new double[] {6}, 0, 0)),
                Named.of("a cap beyond the data", seasonal(month -> Math.min(month, 50), NO_BREAKS, 1, 1)),
                Named.of("a cubic as a parabola", seasonal(month -> month * month * month, NO_BREAKS, 2, 2)),
                Named.of("breaks that fall", seasonal(month -> month, new double[] {6, 3}, 1, 1)));
    }

    @ParameterizedTest
    @MethodSource("untruePieces")
    void untruePiecesAreRefusedInEveryFormat(Exports exports) {
        for (Supplier<Content> format : List.<Supplier<Content>>of(exports::csv, exports::sql, exports::pmml)) {
            assertThatThrownBy(format::get)
                    .isInstanceOf(InputException.class)
                    .hasMessageContainingAll("season", "pieces()", "use bands or a spline");
        }
        Notices notices = Notices.of(false);
        exports.workbook(notices);
        assertThat(notices.warnings()).singleElement().asString().contains("no rating table", "pieces()");
    }

    @Test
    void truePiecesAreExported() {
        Exports hinge = seasonal(month -> Math.max(month - 6, 0), new double[] {6}, 1, 1);
        Exports parabola = seasonal(month -> (month - 6) * (month - 6), NO_BREAKS, 2, 2);
        for (Exports exports : List.of(hinge, parabola)) {
            assertThat(ExportCase.text(exports.csv())).contains("season,", ",Month,range,");
            assertThat(ExportCase.text(exports.sql())).contains("\"Month\"").doesNotContain("\"month\"");
        }
    }

    private static Exports of(String terms) {
        ModelSpec spec = ModelSpec.of("claims ~ " + terms).family("poisson");
        return Exports.of(Tariff.of(Fixtures.RATESMITH, Fixtures.fit(spec, MONTHS)));
    }

    // At 0 the model has an infinite number, which SQL cannot tell from a missing number.
    @Test
    void anExpressionThatSqlComputesOtherwiseIsRefused() {
        Exports exports = of("ifelse(is.na(2 * log(month)), 20, month)");
        assertThatThrownBy(exports::sql)
                .hasMessageContainingAll("a policy with Month = ", "the export would give", "as columns of the data");
        assertThat(ExportCase.text(exports.csv())).contains("is.na(");
    }

    @Test
    void powersOfACalendarYearAreExported() {
        assertThat(ExportCase.text(of("year + I(year^2) + I(year^3)").csv())).contains("I(year^3)");
    }

    @Test
    void aLevelThatCsvWouldChangeIsRefused() {
        Table table = MONTHS.with(Column.ofTexts(
                "code",
                IntStream.range(0, 600)
                        .mapToObj(row -> row % 2 == 0 ? "'=A" : "B")
                        .toList()));
        Exports exports = Exports.of(Tariff.of(
                Fixtures.RATESMITH, Fixtures.fit(ModelSpec.of("claims ~ code").family("poisson"), table)));
        assertThatThrownBy(exports::csv).hasMessageContainingAll("'=A", "read back", "export as SQL");
        assertThat(ExportCase.text(exports.sql())).contains("'''=A'");
    }

    // A Poisson model with one rate for each group gives the group's mean count.
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"garage|2|6|10", "I(garage %in% c(\"no\", \"\"))|2|8|8"})
    void aNullGetsThePremiumOfAnEmptyCell(String term, double yes, double no, double empty) throws Exception {
        Path data = Fixtures.write(folder, "p.csv", "garage,claims\nyes,1\nno,5\n,9\nyes,3\nno,7\n,11\n");
        Path model = folder.resolve("model.json");
        Cli.succeed("fit", data, "--formula", "claims ~ " + term, "--family", "poisson", "--save", model);
        List<String> sql = List.of(Cli.succeed("export", model, "--format", "sql", "--dialect", "sqlite")
                .out());
        for (Database.Types types : Database.Types.values()) {
            double[] exported = Database.SQLITE.score(sql, Tables.read(data), types, folder)[0];
            Fixtures.assertClose(exported, new double[] {yes, no, empty, yes, no, empty}, 1e-6);
        }
    }

    // Under the offset a Poisson rate is a zone's claims over its total value: 9/3 and 4/8. It then multiplies the
    // value.
    @Test
    void anOffsetIsPartOfTheExportedPremium() throws Exception {
        Path data = Fixtures.write(folder, "p.csv", "zone,value,claims\na,1,5\na,2,4\nb,3,1\nb,5,3\n");
        Path model = folder.resolve("model.json");
        Cli.succeed(
                "fit", data, "--formula", "claims ~ zone + offset(log(value))", "--family", "poisson", "--save", model);
        List<String> sql = List.of(Cli.succeed("export", model, "--format", "sql", "--dialect", "sqlite")
                .out());
        double[] exported = Database.SQLITE.score(sql, Tables.read(data), Database.Types.TEXT, folder)[0];
        Fixtures.assertClose(exported, new double[] {3, 6, 1.5, 2.5}, 1e-8);
    }

    @Test
    void aSavedModelRemembersHowItsColumnsAreSpelled() {
        Path data = Fixtures.write(folder, "p.csv", "Age,ZONE,claims\n20,a,1\n30,b,2\n40,a,2\n50,b,5\n");
        Path model = folder.resolve("model.json");
        Cli.succeed("fit", data, "--formula", "claims ~ log(age) + zone", "--family", "poisson", "--save", model);
        assertThat(Cli.succeed("export", model, "--format", "sql", "--dialect", "postgresql")
                        .out())
                .contains("\"Age\"", "\"ZONE\"")
                .doesNotContain("age", "zone");
        assertThat(Cli.succeed("export", model, "--format", "pmml").out()).contains("name=\"Age\"", "name=\"ZONE\"");
        assertThat(Cli.succeed("export", model, "--format", "csv").out()).contains(",log(Age),range,", ",ZONE,level,");
        Cli.run("export", model, "--format", "csv", "--dialect", "mysql").assertRefused("--dialect is for SQL alone");
        Cli.run("export", model, "--format", "sql", "--dialect", "oracle").assertRefused("oracle");
    }

    // SavedFormatsTest holds these predictions to those of release 1.
    @ParameterizedTest
    @ValueSource(strings = {"glm", "lasso", "gam", "spline", "frequency-severity", "two-stage", "pure-premium"})
    void aFileOfFormatOneIsExported(String name) throws Exception {
        Path released = Fixtures.ROOT.resolve("it-tests/src/test/resources/format-1");
        Path file = released.resolve(name + ".json");
        Cli run = Cli.succeed("export", file, "--format", "sql", "--dialect", "sqlite");
        Table policies = Tables.read(released.resolve("policies.csv"));
        double[] exported = Database.SQLITE.score(List.of(run.out()), policies, Database.Types.TEXT, folder)[0];
        Scoring perUnit = Scoring.DEFAULT.with(Scoring.Setting.PER_UNIT);
        Predictions predicted = ModelFiles.load(Fixtures.RATESMITH, file).predict(policies, perUnit);
        boolean isLoaded =
                predicted.names().contains(Tariff.PREMIUM) && !run.err().contains("pure premium");
        Fixtures.assertClose(exported, isLoaded ? predicted.column(Tariff.PREMIUM) : predicted.values(), 1e-9);
    }
}
