package io.ratesmith.spark.internal;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.count_if;
import static org.apache.spark.sql.functions.least;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.max_by;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.sum;
import static org.apache.spark.sql.functions.udf;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.cells.Habits;
import io.ratesmith.internal.cells.NumberForm;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Words;
import io.ratesmith.partition.PartitionedTable;
import io.ratesmith.pricing.Claims;
import io.ratesmith.pricing.ClaimsAccount;
import io.ratesmith.pricing.JoinedClaims;
import io.ratesmith.table.Source;
import io.ratesmith.table.Spelling;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** Joins claims to policies with Spark's own join, under the rules of one machine. */
public final class SparkClaims implements JoinedClaims {
    // For each policy: what the join adds, and then what the account needs.
    private static final List<String> SUMS =
            List.of(Claims.COUNT, Claims.AMOUNT, "(claim cost)", "(claim excess)", "(claims capped)", "(claims nil)");

    private final Job job;
    private final Claims settings;
    private final Source ofPolicies;
    private final Source ofClaims;
    private final Dataset<Row> joined;
    private final List<String> names;
    private final long read;
    private final long unmatched;
    private final double unmatchedCost;

    public SparkClaims(Job job, Claims settings, Dataset<Row> policies, Dataset<Row> claims) {
        this.job = job;
        this.settings = settings;
        ofPolicies = Job.sourceOf(policies);
        ofClaims = Job.sourceOf(claims);
        names = List.of(policies.columns());
        for (String added : List.of(Claims.COUNT, Claims.AMOUNT)) {
            if (names.stream().anyMatch(added::equalsIgnoreCase)) {
                throw ClaimsAccount.noRoom(Place.ofFile(ofPolicies.name()), added);
            }
        }
        double[] totals = checkedTotals(claims);
        read = (long) totals[0];

        String[] keys =
                IntStream.range(0, keyNames().size()).mapToObj(i -> "key" + i).toArray(String[]::new);
        Column[] keyColumns = Stream.of(keys).map(key -> col(key)).toArray(Column[]::new);
        Column amount = amount(claims);
        List<KeyReading> readings = keyNames().stream()
                .map(key -> keyReading(key, policies, claims))
                .toList();
        Dataset<Row> byKey = keyed(
                        claims,
                        keys,
                        readings.stream().map(KeyReading::ofClaims).toList())
                .groupBy(keyColumns)
                .agg(
                        count(lit(1)).as("sum0"),
                        sum(least(amount, lit(settings.cap()))).as("sum1"),
                        sum(amount).as("sum2"),
                        sum(amount.minus(least(amount, lit(settings.cap())))).as("sum3"),
                        count_if(amount.gt(settings.cap())).as("sum4"),
                        count_if(amount.leq(0)).as("sum5"));
        Dataset<Row> keyed = keyed(
                policies, keys, readings.stream().map(KeyReading::ofPolicies).toList());
        Row matched = keyed.select(keyColumns)
                .join(byKey, keys)
                .groupBy(keyColumns)
                .agg(
                        count(lit(1)).as("rows"),
                        max("sum0").as("sum0"),
                        max("sum2").as("sum2"))
                .agg(
                        max("rows"),
                        max_by(col(keys[0]), struct(col("rows"), col(keys[0]))).cast("string"),
                        sum("sum0"),
                        sum("sum2"))
                .first();
        if (matched.isNullAt(0)) {
            throw ClaimsAccount.noMatch(Place.ofFile(ofClaims.name()), keyNames());
        } else if (matched.getLong(0) > 1) {
            throw ClaimsAccount.sharedKey(place(ofPolicies, keyNames().get(0)), matched.getString(1));
        }
        unmatched = read - matched.getLong(2);
        unmatchedCost = unmatched == 0 ? 0 : totals[1] - matched.getDouble(3);
        joined = keyed.join(byKey, keys, "left")
                .select(Stream.concat(
                                IntStream.range(0, names.size()).mapToObj(position -> col(TableShape.nameAt(position))),
                                IntStream.range(0, SUMS.size())
                                        .mapToObj(i -> coalesce(col("sum" + i).cast("double"), lit(0.0))
                                                .as("sum" + i)))
                        .toArray(Column[]::new));
    }

    // The number of claims and their cost. The kernel reads the amounts, so a bad one gets its usual message.
    private double[] checkedTotals(Dataset<Row> claims) {
        Expression name = new Expression.Name(settings.amount());
        PartitionedTable table = job.table(claims, Set.of(settings.amount()))
                .requireRows("there are no claims", "Check the data", Notices.of(false));
        try {
            return table.parts().sums(part -> {
                double[] amounts = name.numbers(part).numbers();
                int[] missing = IntStream.range(0, amounts.length)
                        .filter(row -> Double.isNaN(amounts[row]))
                        .toArray();
                if (missing.length > 0) {
                    throw ClaimsAccount.missingAmount(part.at(missing, name.label()));
                }
                return new double[] {amounts.length, Vectors.sum(amounts)};
            });
        } catch (InputException fault) {
            throw fault.within(ofClaims.name());
        }
    }

    private Column amount(Dataset<Row> claims) {
        int position = position(claims, settings.amount());
        Column amount = col(TableShape.nameAt(position));
        UDF1<String, Double> parse =
                text -> io.ratesmith.table.Column.ofTexts("", List.of(text)).number(0);
        return TableShape.reading(claims.schema().fields()[position]) == TableShape.Reading.TEXT
                ? udf(parse, DataTypes.DoubleType).apply(amount.cast("string"))
                : amount.cast("double");
    }

    // Keys are compared as levels, so in a column of numbers 1e+05 is 100000, and in any other it is not.
    private Dataset<Row> keyed(Dataset<Row> data, String[] keys, List<Spelling> spellings) {
        Dataset<Row> keyed = TableShape.byPosition(data);
        for (int i = 0; i < keys.length; i++) {
            int position = position(data, keyNames().get(i));
            StructField field = data.schema().fields()[position];
            Column text = TableShape.read(col(TableShape.nameAt(position)), field.dataType(), TableShape.Reading.TEXT);
            keyed = keyed.withColumn(
                    keys[i],
                    TableShape.reading(field).isWhole()
                            ? text
                            : udf(level(spellings.get(i)), DataTypes.StringType).apply(text));
        }
        return keyed;
    }

    /** How each side reads one key. */
    private record KeyReading(Spelling ofPolicies, Spelling ofClaims) {}

    // Codes such as 1.1 and 1.10 join by their spelling, unless one side has stored them as numbers and so lost it.
    // Claims that write both 2 and 2.0 show no codes, since many claims may name one policy.
    private KeyReading keyReading(String key, Dataset<Row> policies, Dataset<Row> claims) {
        StructField policyField = policies.schema().fields()[position(policies, key)];
        StructField claimField = claims.schema().fields()[position(claims, key)];
        Spelling policyKeys = spelling(policies, policyField);
        Spelling claimKeys = spelling(claims, claimField);
        boolean lost = policyField.dataType() instanceof NumericType || claimField.dataType() instanceof NumericType;
        boolean codes =
                policyKeys.habits().suggestCodes() || claimKeys.habits().forms().contains(NumberForm.CODE);
        Set<NumberForm> forms = codes && !lost ? Set.of(NumberForm.CODE) : Set.of();
        return new KeyReading(withForms(policyKeys, forms), withForms(claimKeys, forms));
    }

    private static Spelling withForms(Spelling spelling, Set<NumberForm> forms) {
        Habits habits = new Habits(
                forms, spelling.habits().universal(), spelling.habits().local());
        return new Spelling(spelling.kinds(), spelling.numeric(), spelling.other(), habits);
    }

    private Spelling spelling(Dataset<Row> data, StructField field) {
        Spelling numbers = new Spelling(Set.of(io.ratesmith.table.Column.Kind.NUMBER), 0, 0, Habits.NONE);
        TableShape.Reading reading = TableShape.reading(field);
        return reading == TableShape.Reading.DOUBLE || reading.isWhole()
                ? numbers
                : job.spellings(data, field.name()).getOrDefault(field.name(), numbers);
    }

    private static UDF1<@Nullable String, @Nullable String> level(Spelling whole) {
        return text -> {
            String level = text == null
                    ? io.ratesmith.table.Column.MISSING_LEVEL
                    : io.ratesmith.table.Column.ofTexts("", List.of(text))
                            .readAs(whole)
                            .entryLevel(0);
            return level.equals(io.ratesmith.table.Column.MISSING_LEVEL) ? null : level;
        };
    }

    // A table of the header finds a name as any table does, with the same messages.
    private static int position(Dataset<Row> data, String name) {
        List<String> header = List.of(data.columns());
        Table empty = Table.of(
                header.stream()
                        .map(column -> io.ratesmith.table.Column.ofNumbers(column))
                        .toList(),
                Job.sourceOf(data),
                row -> row);
        return header.indexOf(empty.column(name).name());
    }

    private static Place place(Source source, String column) {
        return Place.of(source.name() + ", column " + Words.quoted(column), source.name(), column);
    }

    private Dataset<Row> withSums(int count) {
        return joined.drop(IntStream.range(count, SUMS.size())
                        .mapToObj(i -> "sum" + i)
                        .toArray(String[]::new))
                .toDF(Stream.concat(names.stream(), SUMS.stream().limit(count)).toArray(String[]::new));
    }

    /** The policies with {@code claim_count} and {@code claim_amount}. */
    public Dataset<Row> policies() {
        return withSums(2);
    }

    /** The same on the executors, with the sums that the account needs. */
    public PartitionedTable table(Set<String> used) {
        return job.table(
                withSums(SUMS.size()),
                Stream.concat(used.stream(), SUMS.stream()).collect(Collectors.toSet()),
                ofPolicies);
    }

    @Override
    public Source source() {
        return ofClaims;
    }

    @Override
    public ClaimsAccount account(PartitionedTable priced, Notices notices) {
        double[] sums = priced.parts()
                .sums(part -> SUMS.stream()
                        .mapToDouble(name -> Vectors.sum(part.column(name).numbers()))
                        .toArray());
        return new ClaimsAccount(
                        read,
                        (long) sums[0],
                        read - (long) sums[0] - unmatched,
                        unmatched,
                        unmatchedCost,
                        (long) sums[5],
                        (long) sums[4],
                        sums[3],
                        sums[2])
                .report(settings, place(ofClaims, keyNames().get(0)), place(ofClaims, settings.amount()), notices);
    }

    private List<String> keyNames() {
        return settings.key().orElseThrow().ours();
    }
}
