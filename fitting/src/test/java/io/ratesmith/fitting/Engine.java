package io.ratesmith.fitting;

import com.google.inject.multibindings.Multibinder;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Parts;
import io.ratesmith.Ratesmith;
import io.ratesmith.Workers;
import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.design.BasisRow;
import io.ratesmith.design.Input;
import io.ratesmith.design.Level;
import io.ratesmith.design.Summaries;
import io.ratesmith.design.Term;
import io.ratesmith.design.TermKind;
import io.ratesmith.design.TermPenalty;
import io.ratesmith.formula.Arguments;
import io.ratesmith.formula.Condition;
import io.ratesmith.formula.Expression;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.PartitionedRequest;
import io.ratesmith.model.Provenance;
import io.ratesmith.spi.Model;
import io.ratesmith.spi.PartitionedModel;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A platform with a model and a penalised term that use nothing but the engine, as a stranger's would. */
final class Engine {
    static final Ratesmith RATESMITH = Ratesmith.create(binder -> {
        Multibinder.newSetBinder(binder, Model.class).addBinding().toInstance(new Plain());
        Multibinder.newSetBinder(binder, TermKind.class).addBinding().toInstance(new Graduated());
    });

    /** From R and mgcv: see engine.R. */
    static final Node EXPECTED = Fixtures.json("engine.json");

    private Engine() {}

    static PartitionedRequest request(ModelSpec spec) {
        return RATESMITH.request(spec, List.of(Fixtures.BOOK));
    }

    /** The same on three partitions, of which one has a single zone. */
    static PartitionedRequest partitioned(ModelSpec spec) {
        List<Table> parts = Stream.of("zone == \"west\"", "zone != \"west\" & age < 40", "zone != \"west\" & age >= 40")
                .map(condition -> Condition.parse(condition).filter(Fixtures.BOOK, Notices.of(true)))
                .toList();
        return RATESMITH.request(spec, parts);
    }

    static ModelSpec counts(String terms) {
        return ModelSpec.of("claims ~ " + terms).family("poisson").exposure("years");
    }

    private record Plain() implements PartitionedModel {
        @Override
        public String name() {
            return "plain";
        }

        @Override
        public Set<String> options() {
            return Fitting.OPTIONS;
        }

        // It goes before any built-in model on the class path.
        @Override
        public Suitability suitability(ModelSpec spec) {
            return Suitability.BY_OPTION;
        }

        @Override
        public FittedModel fit(PartitionedRequest request) {
            return Fitting.of(request).fit().model();
        }

        @Override
        public FittedModel load(Node state, Provenance provenance, Parts parts, Workers workers) {
            return Fitting.load(state, provenance, parts, workers);
        }
    }

    /** {@code graduated(age)}: twelve even bands of the ages 18 to 80, under a penalty on second differences. */
    private record Graduated() implements TermKind, Term {
        private static final int BANDS = 12;
        private static final double WIDTH = 62.0 / BANDS;

        @Override
        public Term prepare(Arguments arguments, Summaries data) {
            arguments.next("the age");
            return this;
        }

        @Override
        public Term load(Node saved) {
            return this;
        }

        @Override
        public String name() {
            return "graduated";
        }

        @Override
        public String kind() {
            return name();
        }

        @Override
        public List<Input> inputs() {
            return List.of(Input.Numeric.of(new Expression.Name("age")));
        }

        @Override
        public List<String> coefficientNames() {
            return IntStream.range(1, BANDS).mapToObj(band -> "band " + band).toList();
        }

        @Override
        public int nonZeros() {
            return 1;
        }

        @Override
        public void basis(double[] inputs, BasisRow row) {
            if (levelOf(inputs) > 0) {
                row.set(levelOf(inputs) - 1, 1);
            }
        }

        @Override
        public List<Level> levels() {
            return IntStream.range(0, BANDS)
                    .mapToObj(band -> new Level("band " + band, 18 + (band + 0.5) * WIDTH))
                    .toList();
        }

        @Override
        public int levelOf(double[] inputs) {
            return Math.min(BANDS - 1, (int) ((inputs[0] - 18) * BANDS / 62));
        }

        @Override
        public List<TermPenalty> penalties() {
            List<SumOfSquares.Row> rows = new ArrayList<>(List.of(new SumOfSquares.Row(0, -2, 1)));
            IntStream.range(0, BANDS - 3).forEach(column -> rows.add(new SumOfSquares.Row(column, 1, -2, 1)));
            return List.of(TermPenalty.of(SumOfSquares.of(rows), rows.size()));
        }

        @Override
        public Node save() {
            return Node.builder().build();
        }
    }
}
