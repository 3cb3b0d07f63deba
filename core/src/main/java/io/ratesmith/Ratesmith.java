package io.ratesmith;

import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.Module;
import com.google.inject.util.Types;
import io.ratesmith.design.Frame;
import io.ratesmith.formula.Condition;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Version;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.FitRequest;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.PartitionedPortfolio;
import io.ratesmith.model.PartitionedRequest;
import io.ratesmith.model.Portfolio;
import io.ratesmith.model.SavedModels;
import io.ratesmith.partition.Partitioned;
import io.ratesmith.partition.PartitionedTable;
import io.ratesmith.spi.Model;
import io.ratesmith.spi.PartitionedModel;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * The entry point: it finds the plugins, and fits and loads models. Immutable, and safe to share between threads.
 *
 * <pre>{@code
 * Ratesmith ratesmith = Ratesmith.create();
 * FittedModel model = ratesmith.fit(ModelSpec.of("claims ~ zone").family("poisson").exposure("years"), policies);
 * double[] expectedClaims = model.predict(policies).values();
 * }</pre>
 */
public final class Ratesmith {

    private final Parts parts;
    private final Workers workers;

    private Ratesmith(Parts parts, Workers workers) {
        this.parts = parts;
        this.workers = workers;
    }

    /**
     * Finds the parts on the class path, and adds those that the modules bind with
     * {@code Multibinder.newSetBinder(binder, Distribution.class)} or the like.
     *
     * @throws InputException if two parts share a name, or a plugin fails to load
     */
    public static Ratesmith create(Module... modules) {
        ClassLoader context = Thread.currentThread().getContextClassLoader();
        return create(context == null ? Ratesmith.class.getClassLoader() : context, modules);
    }

    /** As {@link #create(Module...)}, with the parts that a class loader sees. */
    public static Ratesmith create(ClassLoader plugins, Module... modules) {
        List<Module> all = new ArrayList<>(List.of(new DiscoveryModule(plugins)));
        all.addAll(List.of(modules));
        Injector injector = Guice.createInjector(all);
        Parts parts = new Parts(spi -> ((Set<?>) injector.getInstance(Key.get(Types.setOf(spi))))
                .stream().map(spi::cast).toList());
        return new Ratesmith(parts, Workers.of(Runtime.getRuntime().availableProcessors()));
    }

    /** The version of the product. */
    public static String version() {
        return Version.CURRENT;
    }

    /** The same parts on this many threads. Results do not depend on the number. */
    public Ratesmith withThreads(int threads) {
        return new Ratesmith(parts, workers.withThreads(threads));
    }

    /** The same parts, telling a listener how far each call has come. The listener says how to cancel one. */
    public Ratesmith withProgress(ProgressListener listener) {
        return new Ratesmith(parts, workers.reportingTo(listener));
    }

    /** The threads on which it works. */
    public Workers workers() {
        return workers;
    }

    /** The families, links, terms, penalties, solvers and models that were found. */
    public Parts parts() {
        return parts;
    }

    /**
     * Fits a model.
     *
     * @throws InputException if the data or the specification is wrong
     * @throws ConvergenceException if there is no optimum to be had
     */
    public FittedModel fit(ModelSpec spec, Table data) {
        return fit(spec, data, Optional.empty());
    }

    /** Fits a model on some of a portfolio's policies, with the levels and base levels of them all. */
    public FittedModel fit(ModelSpec spec, Table data, Portfolio portfolio) {
        return fit(spec, data, Optional.of(portfolio));
    }

    /**
     * Checks a specification and applies its condition, for a caller who drives the fitting engine itself. The rows are
     * those of all the tables, which have the same columns and are never joined.
     */
    public PartitionedRequest request(ModelSpec spec, List<Table> partitions) {
        return request(
                modelFor(spec),
                spec.resolvedOn(name -> partitions.stream().anyMatch(table -> table.has(name))),
                PartitionedTable.of(partitions),
                Optional.empty());
    }

    /** Fits any model on rows in this process, and a {@link PartitionedModel} on any rows. */
    @Internal
    public FittedModel fit(ModelSpec spec, PartitionedTable data, Optional<PartitionedPortfolio> portfolio) {
        Optional<Table> local = data.parts().local();
        if (local.isPresent()) {
            return fit(spec, local.get(), portfolio.map(PartitionedPortfolio::local));
        }
        PartitionedModel model = partitionedModelFor(spec);
        return model.fit(request(model, spec, data, portfolio));
    }

    /** The model of a specification, which must be one that fits on a cluster. */
    @Internal
    public PartitionedModel partitionedModelFor(ModelSpec spec) {
        Model model = modelFor(spec);
        if (model instanceof PartitionedModel partitioned) {
            return partitioned;
        }
        throw Partitioned.needsOneMachine("the " + model.name() + " model");
    }

    private PartitionedRequest request(
            Model model, ModelSpec spec, PartitionedTable data, Optional<PartitionedPortfolio> portfolio) {
        Notices notices = Notices.of(spec.flag("strict"));
        PartitionedTable rows = spec.option("where")
                .map(condition -> Condition.parse(condition).filter(data, notices))
                .orElse(data);
        return new PartitionedRequest(model.name(), spec, rows, portfolio, parts, workers, notices);
    }

    /** The rows that would enter a fit. Models that are compared must be fitted on the same ones. */
    public Table usableRows(ModelSpec spec, Table data) {
        FitRequest request = request(modelFor(spec), spec, data, Optional.empty());
        return Frame.splitAll(PartitionedRequest.of(request))
                .get(0)
                .rows()
                .parts()
                .local()
                .orElseThrow();
    }

    private FittedModel fit(ModelSpec spec, Table data, Optional<Portfolio> portfolio) {
        Model model = modelFor(spec);
        return model.fit(request(model, spec, data, portfolio));
    }

    private FitRequest request(Model model, ModelSpec spec, Table data, Optional<Portfolio> portfolio) {
        Notices notices = Notices.of(spec.flag("strict"));
        Table rows = spec.option("where")
                .map(condition -> Condition.parse(condition).filter(data, notices))
                .orElse(data);
        return new FitRequest(model.name(), spec.resolvedOn(data::has), rows, portfolio, parts, workers, notices);
    }

    /**
     * The model that a specification names, or else the one that suits it best.
     *
     * @throws InputException if the specification has an option that this model does not take
     */
    @Internal
    public Model modelFor(ModelSpec spec) {
        Model model =
                spec.option("model").map(call -> parts.get(Model.class, call)).orElseGet(() -> bestSuited(spec));
        Set<String> known = new TreeSet<>(ModelSpec.COMMON_OPTIONS);
        known.addAll(model.options());
        for (String option : spec.options().keySet()) {
            if (!known.contains(option)) {
                throw new InputException(
                        Reason.UNKNOWN_NAME,
                        Words.withArticle(model.name()) + " model takes no option " + Words.quoted(option),
                        Words.choices(option, known));
            }
        }
        return model;
    }

    private Model bestSuited(ModelSpec spec) {
        return parts.all(Model.class).stream()
                .filter(model -> model.suitability(spec) != Model.Suitability.BY_NAME_ONLY)
                .max(Comparator.comparing(model -> model.suitability(spec)))
                .orElseThrow(() -> new InputException(
                        Reason.PLUGIN,
                        "no model on the class path suits this specification",
                        "Add ratesmith-models-glm, or name a model"));
    }

    /** Reads what {@link FittedModel#save} gave. */
    public FittedModel load(Node saved) {
        return SavedModels.load(saved, parts.forLoading(), workers);
    }
}
