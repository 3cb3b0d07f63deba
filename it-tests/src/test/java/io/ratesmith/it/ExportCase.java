package io.ratesmith.it;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.InputException;
import io.ratesmith.formula.ExportForm;
import io.ratesmith.formula.Expression;
import io.ratesmith.formula.Functions;
import io.ratesmith.io.Content;
import io.ratesmith.io.Exports;
import io.ratesmith.io.SqlDialect;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.table.Column;
import io.ratesmith.table.Spelling;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A model, some policies, and what {@code predict} gives each of them: NaN where it refuses or gives nothing. */
record ExportCase(String formula, Tariff tariff, Table policies, double[] premiums) {
    /** Levels that differ only in case or accents, and that need care in SQL or XML. */
    static final List<String> ZONES = List.of(
            "north",
            "North",
            "Åre",
            "Are",
            "İzmir",
            "O'Brien",
            "a\"b",
            "back\\slash\\",
            "<x> & y",
            "${x}",
            "%",
            "two words",
            "😀",
            "");

    /** A name that needs quoting in every database. */
    static final String ODD = "Bil`ens \"å]r";

    private static final List<String> TERMS = List.of(
            "age + I(age^2)",
            "insured + I(insured^2) + I(insured^4)",
            "band(SHARE, 0.1, 0.3, 0.7)",
            "start + band(start, date(\"2020-03-01\")) + I(start >= date(\"2021-01-01\"))",
            "I(garage * age) + garage",
            "pmin(age, 70) + pmax(pmin(share, 0.7), 0.2, doors / 10)",
            "zone",
            "garage + offset(log(share)) + offset(doors / 10)",
            "zone:share + I(age / doors) + I(floor(age / 7) / ceiling(share + 1))",
            "I((age - 50) %% 7) + I(age %% -4) + I(-doors)",
            "log(age) + sqrt(age - 18) + log1p(share) + log2(insured) + exp(share) + abs(age - 40)",
            "band(log10(insured), 3, 6, 8) + I(age^0.5) + I((share - 0.55)^doors) + I(2^share)",
            "ifelse(is.na(income), 0, income) + is.na(income)",
            "ifelse(age < 25, 1, ifelse(income > 5e4, 2, ifelse(garage, share, 4)))",
            "I(age > 60 | income < 3e4) + I(!garage & share <= 0.7 & doors != 4)",
            "I(zone == \"north\") + I(zone %in% c(\"Åre\", \"O'Brien\")) + I(doors %in% c(2, 5)) + I(garage == \"yes\")",
            "s(age, k=6) + s(share, by=garage, k=4)",
            "te(age, share, k=3)",
            "factor(doors) + factor(floor(share * 3)) + factor(review)",
            "cred(postcode) + group(zone, top=c(\"north\", \"Åre\"), other=\"rest\")",
            "s(doors, bs=\"re\") + factor(income > 4e4)",
            "pmin(age / (doors - 2), 30) + pmax(log(share), -2)",
            "band(age, 30, 50):factor(doors):garage",
            "band(income, 3e4, 5e4, missing=TRUE) * garage + band(age, 30, missing=TRUE)",
            "s(log(income), k=4, by=garage, missing=TRUE) + garage + band(income / doors, 1e4, missing=TRUE)",
            "ifelse(income > 4e4, zone, \"low\") + I(substr(postcode, 1, 1) %in% c(\"0\", \"A\"))",
            "paste0(year(start), \" \", age > 50) + years_between(pmin(start, review), coalesce(review, \"2021-02-28\"))",
            "`" + ODD.replace("`", "\\`") + "` + I(zone == postcode) + I(postcode == 7)");

    private static final List<String> LINKS =
            List.of("logit", "probit", "cloglog", "identity", "inverse", "sqrt", "power(p=0.3)");
    private static final int ROWS = 1500;
    private static final int ORDINARY_POLICIES = 40;
    private static final int COMBINED_MODELS = 4;

    /** Cells that the fit never saw, or that sit on a break. Each goes into a policy of its own. */
    private static final Map<String, List<String>> UNUSUAL = Map.of(
            "Age", List.of("", "NA", "0", "-3", "17", "25", "30", "70", "120"),
            "share", List.of("", "NaN", "0", "0.1", "0.3", "0.7", "-1", "2.5"),
            "insured", List.of("", "NaN", "0", "1000", "1000000", "100000000", "250000000"),
            "income", List.of("", "NA", "30000", "50000"),
            "doors", List.of("", "0", "9"),
            "start", List.of("", "NA", "2020-02-29", "2020-03-01", "2021-01-01", "2000-02-29", "2010-12-31"),
            "review", List.of("", "2019-01-01"),
            "garage", List.of("", "NA"),
            "zone",
                    List.of(
                            "NORTH",
                            "north  ",
                            " Åre",
                            "Åre\u00A0",
                            "åre",
                            "Izmir",
                            "NA",
                            "two\u00A0words",
                            "elsewhere",
                            "😁",
                            "back\\slash"),
            "postcode", List.of("", "1.100", "007", "7.0", "99", "north"));

    private static final Table PORTFOLIO = portfolio();
    private static final Table POLICIES = unusualPolicies();

    /** A model for each entry in the table of functions. */
    static final List<ExportCase> OF_FUNCTIONS = ofFunctions();

    /** Those, a model for each kind of term and each link, and some of several terms drawn by a seed. */
    static final List<ExportCase> ALL = generate();

    private static List<ExportCase> generate() {
        List<ExportCase> cases = new ArrayList<>();
        TERMS.forEach(terms -> cases.add(counts(terms)));
        for (String link : LINKS) {
            boolean isProbability = LINKS.indexOf(link) <= LINKS.indexOf("cloglog");
            cases.add(of(
                    ModelSpec.of((isProbability ? "lapsed" : "cost") + " ~ age + share + garage")
                            .family(isProbability ? "binomial" : "gamma")
                            .link(link),
                    PORTFOLIO,
                    POLICIES));
        }
        Random random = new Random(14);
        for (int i = 0; i < COMBINED_MODELS; i++) {
            List<String> shuffled = new ArrayList<>(TERMS);
            Collections.shuffle(shuffled, random);
            cases.add(counts(String.join(" + ", shuffled.subList(0, 3))));
        }
        cases.addAll(OF_FUNCTIONS);
        return cases;
    }

    private static List<ExportCase> ofFunctions() {
        List<ExportCase> cases = new ArrayList<>();
        for (Functions function : Functions.values()) {
            Expression[] arguments =
                    argumentsOf(function).stream().map(Expression::parse).toArray(Expression[]::new);
            Expression call = Expression.Call.of(function.symbol(), arguments);
            cases.add(counts(
                    function.form() instanceof ExportForm.OfText ? call.toString() : "I(share * (" + call + "))"));
        }
        // A bound or a comparison can still use the infinity of a logarithm.
        cases.add(counts("pmax(log2(share), -2) + pmax(log1p(share), 0.1) + I(log(age) / 2 < 2)"));
        return cases;
    }

    private static List<String> argumentsOf(Functions function) {
        List<String> arguments = List.of("age / 20", "doors", "share");
        if (function.form() instanceof ExportForm.Compared) {
            arguments = List.of("doors", "3");
        } else if (function == Functions.ROUND) {
            arguments = List.of("share / 2", "2");
        } else if (function.form() instanceof ExportForm.OfDates) {
            arguments = List.of("start", "review");
        } else if (function.form() instanceof ExportForm.OfText) {
            arguments = function == Functions.SUBSTR ? List.of("postcode", "2", "3") : List.of("zone", "doors");
        } else if (function.form() instanceof ExportForm.Structure structure) {
            arguments = switch (structure) {
                case ALL, ANY, NOT, CHOICE -> List.of("income > 4e4", "garage", "doors");
                case AMONG -> List.of("doors", "c(2, 5)");
                case IS_MISSING, FIRST_PRESENT -> List.of("income", "age");
                case CONSTANT -> List.of("\"1970-01-03\"");
                case AS_IS, LEAST, GREATEST -> arguments;
            };
        }
        return arguments.subList(0, function.argumentCount());
    }

    static ExportCase counts(String terms) {
        return of(ModelSpec.of("claims ~ " + terms).family("poisson"), PORTFOLIO, POLICIES);
    }

    static ExportCase of(ModelSpec spec, Table portfolio, Table policies) {
        Tariff tariff = Tariff.of(RATESMITH, Fixtures.fit(spec, portfolio));
        return new ExportCase(spec.formula().toString(), tariff, policies, new double[0]).on(policies);
    }

    /** The same model on other policies. Each is scored alone, since predict refuses a whole table for one. */
    ExportCase on(Table others) {
        Map<String, Spelling> whole = new HashMap<>();
        for (Column column : others.columns()) {
            if (column.kind() == Column.Kind.TEXT) {
                whole.put(column.name(), column.spelling());
            }
        }
        double[] predicted = new double[others.rowCount()];
        for (int row = 0; row < predicted.length; row++) {
            try {
                predicted[row] =
                        tariff.predict(others.select(row).readAs(whole)).column(Tariff.PREMIUM)[0];
            } catch (InputException refused) {
                predicted[row] = Double.NaN;
            }
        }
        assertThat(predicted[0]).as(formula).isFinite();
        return new ExportCase(formula, tariff, others, predicted);
    }

    private static Table portfolio() {
        Random random = new Random(1);
        Map<String, Supplier<Object>> cells = new LinkedHashMap<>();
        cells.put("Age", () -> 18 + random.nextInt(70));
        cells.put("share", () -> (1 + random.nextInt(99)) / 100.0);
        cells.put("insured", () -> random.nextInt(4) == 0 ? 500 + random.nextInt(2000) : random.nextInt(200_000_000));
        cells.put("income", () -> random.nextInt(5) == 0 ? "" : 20_000 + random.nextInt(50_000));
        cells.put("doors", () -> 2 + random.nextInt(4));
        cells.put("start", () -> LocalDate.of(2018, 1, 1).plusDays(random.nextInt(2000)));
        cells.put("review", () -> LocalDate.of(2020, 1 + random.nextInt(3), 1));
        cells.put("garage", () -> random.nextBoolean() ? "yes" : "no");
        cells.put("zone", () -> ZONES.get(random.nextInt(ZONES.size())));
        cells.put(
                "postcode",
                () -> List.of("AB1", "07", "7", "1.1", "1.10", "north").get(random.nextInt(6)));
        cells.put(ODD, () -> random.nextInt(20));
        cells.put("lapsed", () -> random.nextInt(4) == 0 ? 1 : 0);
        cells.put("cost", () -> 500 + random.nextInt(1000));
        List<Column> columns = new ArrayList<>();
        cells.forEach((name, cell) -> columns.add(Column.ofTexts(
                name, Stream.generate(cell).limit(ROWS).map(String::valueOf).toList())));
        Table table = Table.of(columns);
        double[] claims = new double[ROWS];
        Arrays.setAll(
                claims,
                row -> random.nextInt(2
                        + table.column("postcode").text(row).length()
                        + table.column("doors").text(row).charAt(0) % 3
                        + (int) Math.abs(table.column("Age").number(row) - 50) / 10));
        return table.with(Column.ofNumbers("claims", claims));
    }

    private static Table unusualPolicies() {
        Map<String, List<String>> cells = new LinkedHashMap<>();
        PORTFOLIO.columnNames().forEach(name -> cells.put(name, new ArrayList<>()));
        // The first policy has an income, so that every model prices it.
        int first = PORTFOLIO.column("income").text(0).isEmpty() ? 1 : 0;
        IntStream.range(first, ORDINARY_POLICIES).forEach(row -> addRow(cells, row, "", ""));
        for (String name : new TreeSet<>(UNUSUAL.keySet())) {
            UNUSUAL.get(name).forEach(cell -> addRow(cells, cells.get(name).size(), name, cell));
        }
        List<Column> columns = new ArrayList<>();
        cells.forEach((name, texts) -> columns.add(Column.ofTexts(name, texts)));
        return Table.of(columns);
    }

    private static void addRow(Map<String, List<String>> cells, int row, String changed, String cell) {
        cells.forEach((name, texts) ->
                texts.add(name.equals(changed) ? cell : PORTFOLIO.column(name).text(row)));
    }

    /** The first policy, and then that policy with each of some cells in one column. */
    Table withCells(String column, List<String> cells) {
        List<Column> columns = new ArrayList<>();
        for (Column given : policies.columns()) {
            List<String> texts = new ArrayList<>(List.of(given.text(0)));
            texts.addAll(given.name().equals(column) ? cells : Collections.nCopies(cells.size(), given.text(0)));
            columns.add(Column.ofTexts(given.name(), texts));
        }
        return Table.of(columns);
    }

    static String text(Content content) {
        try {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            content.writeTo(bytes);
            return bytes.toString(StandardCharsets.UTF_8);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    String sql(SqlDialect dialect) {
        return text(Exports.of(tariff).sql(dialect));
    }

    /** Each premium is that of {@code predict} to 1e-9, and is missing exactly where that gives none. */
    void assertGives(double[] exported) {
        assertThat(exported).as(formula).hasSameSizeAs(premiums);
        for (int row = 0; row < premiums.length; row++) {
            StringJoiner place = new StringJoiner(", ", formula + " at ", "");
            for (Column column : policies.columns()) {
                place.add(column.name() + "=" + column.text(row));
            }
            if (Double.isNaN(premiums[row])) {
                assertThat(exported[row]).as("%s", place).isNaN();
            } else {
                assertThat(exported[row])
                        .as("%s", place)
                        .isCloseTo(premiums[row], within(1e-9 * Math.abs(premiums[row])));
            }
        }
    }
}
