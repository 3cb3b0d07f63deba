package io.ratesmith.it;

import io.ratesmith.formula.Expression;
import io.ratesmith.io.Exports;
import io.ratesmith.io.SqlDialect;
import io.ratesmith.io.Tables;
import io.ratesmith.it.Database.Types;
import io.ratesmith.pricing.Study;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.LifecycleContext;
import net.jqwik.api.lifecycle.SkipExecutionHook;

/** Every export of a generated study gives the premium that {@code predict} charges, and none where that gives none. */
@PropertyDefaults(tries = 10, shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
class ChargedExportProperties {
    /** All properties draw the same studies, so each is priced once. */
    private static final String SEED = "17";

    private static final Map<List<Object>, ExportCase> PRICED = new HashMap<>();

    private final Path folder;

    ChargedExportProperties() throws IOException {
        folder = Files.createTempDirectory("ratesmith-charged");
    }

    @AfterProperty
    void removeFolder() throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }

    /** A failed assumption would count as a rejected study, and fail the property. */
    static final class NeedsServers implements SkipExecutionHook {
        @Override
        public SkipResult shouldBeSkipped(LifecycleContext context) {
            return Database.POSTGRESQL.isExpected() || Database.MARIADB.isExpected()
                    ? SkipResult.doNotSkip()
                    : SkipResult.skip("run the tests under .ci/databases");
        }
    }

    @Provide
    Arbitrary<ExportCase> studies() {
        return Arbitraries.randomValue(Random::nextLong)
                .map(seed -> PRICED.computeIfAbsent(
                        List.of(getClass(), seed), unused -> ChargedStudies.priced("study " + seed, drawn(seed))));
    }

    Study drawn(long seed) {
        return ChargedStudies.drawn(seed);
    }

    private void assertAgrees(ExportCase given, Database database, Types types, SqlDialect... dialects)
            throws Exception {
        List<String> expressions = Stream.of(dialects).map(given::sql).toList();
        for (double[] premiums : database.score(expressions, given.policies(), types, folder)) {
            given.assertGives(premiums);
        }
    }

    @Property(seed = SEED)
    void inH2(@ForAll("studies") ExportCase given) throws SQLException {
        given.assertGives(ExportTest.bySql(given.sql(SqlDialect.STANDARD), given.policies()));
    }

    @Property(seed = SEED)
    void inSqlite(@ForAll("studies") ExportCase given) throws Exception {
        assertAgrees(given, Database.SQLITE, Types.TEXT, SqlDialect.SQLITE);
    }

    @Property(seed = SEED)
    @AddLifecycleHook(NeedsServers.class)
    void inPostgresql(@ForAll("studies") ExportCase given) throws Exception {
        assertAgrees(given, Database.POSTGRESQL, Types.WIDE, SqlDialect.POSTGRESQL, SqlDialect.STANDARD);
    }

    @Property(seed = SEED)
    @AddLifecycleHook(NeedsServers.class)
    void inMariaDb(@ForAll("studies") ExportCase given) throws Exception {
        assertAgrees(given, Database.MARIADB, Types.NARROW, SqlDialect.MYSQL);
    }

    @Property(seed = SEED)
    void inAPmmlEngine(@ForAll("studies") ExportCase given) {
        given.assertGives(DatabaseExportTest.byPmml(given, given.policies(), false));
    }

    @Property(seed = SEED)
    void byTheRuleForTheRatingTable(@ForAll("studies") ExportCase given) {
        Table lines = Tables.read(Fixtures.write(
                folder, "rates.csv", ExportCase.text(Exports.of(given.tariff()).csv())));
        // The rule as it is written here prices a policy whatever its levels, so it is held only to those with a
        // premium.
        ExportCase priced = given.on(given.policies()
                .select(IntStream.range(0, given.premiums().length)
                        .filter(row -> !Double.isNaN(given.premiums()[row]))
                        .toArray()));
        Table table = withColumns(lines, "(derived)", priced.policies());
        for (int line = 0; line < lines.rowCount(); line++) {
            if (lines.column("term").text(line).equals("(base)")) {
                String model = lines.column("model").text(line);
                String peril = lines.column("peril").text(line);
                Table own = lines.select(IntStream.range(0, lines.rowCount())
                        .filter(other -> lines.column("model").text(other).equals(model)
                                && lines.column("peril").text(other).equals(peril))
                        .toArray());
                table = table.with(Column.ofNumbers("mean_" + model + "_" + peril, ExportTest.byTable(own, table)));
            }
        }
        String last = lines.column("term").text(lines.rowCount() - 1);
        priced.assertGives(withColumns(lines, "(step)", table).column(last).numbers());
    }

    private static Table withColumns(Table lines, String model, Table policies) {
        Table table = policies;
        for (int line = 0; line < lines.rowCount(); line++) {
            if (lines.column("model").text(line).equals(model)) {
                Column values =
                        Expression.parse(lines.column("value").text(line)).evaluate(table);
                table = table.replacing(lines.column("term").text(line), () -> values);
            }
        }
        return table;
    }
}
