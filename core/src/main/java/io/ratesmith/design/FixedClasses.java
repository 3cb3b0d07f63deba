package io.ratesmith.design;

import io.ratesmith.Node;
import io.ratesmith.Range;
import io.ratesmith.formula.Arguments;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Words;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A factor, band or group of which the user sets some relativities, against its base level. The other levels are
 * estimated. So the base and the fixed levels share the intercept, and differ by an offset.
 */
final class FixedClasses implements Term {
    /** The key under which the factor is saved, which a {@link FixedTerm} lacks. */
    static final String OF = "of";

    private static final int NO_COLUMN = -1;

    private final FactorTerm factor;
    // NaN for a level that is not named.
    private final double[] given;
    private final int[] columns;
    private final int width;

    private FixedClasses(FactorTerm factor, double[] given) {
        this.factor = factor;
        this.given = given;
        this.columns = new int[given.length];
        int next = 0;
        for (int level = 0; level < given.length; level++) {
            columns[level] = isFixed(level) || level == factor.base() ? NO_COLUMN : next++;
        }
        this.width = next;
    }

    /** @param keepsBase whether the user has named the factor's base level */
    static Term of(FactorTerm factor, boolean keepsBase, Arguments arguments, Summaries data) {
        if (factor.shape() != Shape.FREE) {
            throw arguments.fault("fixed levels cannot join a shape", "Take out shape=");
        }
        double[] given = given(factor.classes().labels(), arguments);
        int base = keepsBase ? factor.base() : base(given, factor.classes().volumes(data.portfolio()));
        if (keepsBase && !Double.isNaN(given[base]) && given[base] != 1) {
            throw arguments.fault(
                    Words.quoted(factor.classes().labels().get(base)) + " is the base level, whose relativity is 1",
                    "Take out base=, or name another level there");
        }
        return new FixedClasses(new FactorTerm(factor.classes(), base, false, Shape.FREE, new int[0]), given);
    }

    // A name that is no level is refused, or the level that was meant would be estimated without a word.
    private static double[] given(List<String> labels, Arguments arguments) {
        if (arguments.names().isEmpty()) {
            throw arguments.fault("no relativity is given", "Name a level, as in `" + labels.get(0) + "`=0.9");
        }
        double[] given = Vectors.filled(labels.size(), Double.NaN);
        for (String name : arguments.names()) {
            int level = FactorTerm.find(labels, name);
            if (level < 0) {
                throw arguments.fault(
                        "there is no level " + Words.quoted(name),
                        name.equals("base") ? "Give the base level the relativity 1" : Words.choices(name, labels));
            } else if (!Double.isNaN(given[level])) {
                throw arguments.fault(Words.quoted(labels.get(level)) + " is given twice", "Keep one");
            }
            given[level] = arguments.requiredNumber(name, Range.POSITIVE);
        }
        return given;
    }

    // The largest level that is fixed at 1, else the largest that is not named. The portfolio alone decides, so that a
    // relativity means the same in every model and fold.
    private static int base(double[] given, double[] volumes) {
        for (IntPredicate suits : List.<IntPredicate>of(at -> given[at] == 1, at -> Double.isNaN(given[at]))) {
            if (IntStream.range(0, given.length).anyMatch(suits)) {
                return Vectors.largestSum(IntStream.range(0, given.length)
                        .mapToDouble(level -> suits.test(level) ? volumes[level] : -1)
                        .toArray());
            }
        }
        return Vectors.largestSum(volumes);
    }

    static Term load(FactorTerm factor, Node saved) {
        List<String> labels = factor.classes().labels();
        List<String> named = saved.get("fixed_levels").asTexts();
        double[] relativities = saved.get("relativities").asNumbers(named.size());
        double[] given = Vectors.filled(labels.size(), Double.NaN);
        for (int i = 0; i < relativities.length; i++) {
            given[labels.indexOf(named.get(i))] = relativities[i];
        }
        return new FixedClasses(factor, given);
    }

    @Override
    public Node save() {
        int[] fixed = IntStream.range(0, given.length).filter(this::isFixed).toArray();
        List<String> labels = factor.classes().labels();
        return Node.builder()
                .put(OF, Terms.save(factor))
                .put(
                        "fixed_levels",
                        Node.texts(Arrays.stream(fixed).mapToObj(labels::get).toList()))
                .put(
                        "relativities",
                        Arrays.stream(fixed).mapToDouble(level -> given[level]).toArray())
                .build();
    }

    /** The same classes and base level, with nothing fixed. */
    FactorTerm factor() {
        return factor;
    }

    private boolean isFixed(int level) {
        return !Double.isNaN(given[level]);
    }

    /** Whether any level is left to the data, be it only the base. */
    boolean hasUnnamedLevels() {
        return Arrays.stream(given).anyMatch(Double::isNaN);
    }

    /** The volume that speaks for each level's rate: for the base and the fixed levels, that of them all. */
    double[] pooled(double[] volumes) {
        double shared = IntStream.range(0, volumes.length)
                .filter(level -> columns[level] == NO_COLUMN)
                .mapToDouble(level -> volumes[level])
                .sum();
        return IntStream.range(0, volumes.length)
                .mapToDouble(level -> columns[level] == NO_COLUMN ? shared : volumes[level])
                .toArray();
    }

    /** Whether a level stands at its given distance from the base, whatever the data say. */
    boolean followsBase(int level) {
        return isFixed(level) && level != factor.base();
    }

    @Override
    public String kind() {
        return FixedTerm.KIND;
    }

    @Override
    public String name() {
        return factor.name();
    }

    @Override
    public List<Input> inputs() {
        return factor.inputs();
    }

    @Override
    public List<String> coefficientNames() {
        return IntStream.range(0, columns.length)
                .filter(level -> columns[level] != NO_COLUMN)
                .mapToObj(level -> name() + "[" + factor.classes().labels().get(level) + "]")
                .toList();
    }

    @Override
    public int nonZeros() {
        return Math.min(1, width);
    }

    @Override
    public void basis(double[] inputs, BasisRow row) {
        int level = levelOf(inputs);
        if (isFixed(level)) {
            row.addOffset(Math.log(given[level]));
        } else if (columns[level] != NO_COLUMN) {
            row.set(columns[level], 1);
        }
    }

    @Override
    public List<Level> levels() {
        return factor.levels();
    }

    @Override
    public int levelOf(double[] inputs) {
        return factor.levelOf(inputs);
    }

    @Override
    public boolean isCategorical() {
        return true;
    }

    // A search among terms must keep what the user has set, and a model without this term is not nested in one with it.
    @Override
    public boolean isEstimated() {
        return false;
    }

    @Override
    public boolean needsLogLink() {
        return true;
    }

    @Override
    public List<Pieces> pieces() {
        return factor.pieces();
    }

    @Override
    public Band band() {
        return new Band(width, 0);
    }
}
