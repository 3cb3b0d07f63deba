package io.ratesmith;

import io.ratesmith.design.TermKind;
import io.ratesmith.formula.Arguments;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Words;
import io.ratesmith.spi.Distribution;
import io.ratesmith.spi.Link;
import io.ratesmith.spi.Model;
import io.ratesmith.spi.NamedPart;
import io.ratesmith.spi.Part;
import io.ratesmith.spi.Penalty;
import io.ratesmith.spi.Solver;
import java.io.File;
import java.security.CodeSource;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;

/** The parts that one {@link Ratesmith} knows, by their SPI and name. */
public final class Parts {
    /** Each SPI, with the word that users know it by. */
    static final List<Spi<?>> SPIS = List.of(
            new Spi<>(Distribution.class, "family"),
            new Spi<>(Link.class, "link"),
            new Spi<>(TermKind.class, "term"),
            new Spi<>(Penalty.class, "penalty"),
            new Spi<>(Solver.class, "solver"),
            new Spi<>(Model.class, "model"));

    private final Map<Class<?>, Map<String, Part>> bySpi = new HashMap<>();
    private final boolean loading;

    private Parts(Parts known) {
        bySpi.putAll(known.bySpi);
        loading = true;
    }

    Parts(Function<Class<? extends Part>, Collection<? extends Part>> bound) {
        loading = false;
        for (Spi<?> spi : SPIS) {
            Map<String, Part> byName = new TreeMap<>();
            for (Part part : bound.apply(spi.type())) {
                Part rival = byName.put(part.name(), part);
                if (rival != null) {
                    throw new InputException(
                            Reason.PLUGIN,
                            "two plugins provide the " + spi.word() + " " + Words.quoted(part.name()) + ": "
                                    + describe(rival) + " and " + describe(part),
                            "Remove or rename one");
                }
            }
            bySpi.put(spi.type(), byName);
        }
    }

    /** The same parts for reading a saved model, where an unknown name is a missing plugin and no typing error. */
    Parts forLoading() {
        return new Parts(this);
    }

    /** The part that a call such as {@code tweedie(power=1.5)} names, configured with its arguments. */
    public <T extends Part> T get(Class<T> spi, String call) {
        return get(spi, Expression.Call.parsePart(call));
    }

    /** The part that a call names, configured with its arguments. */
    public <T extends Part> T get(Class<T> spi, Expression.Call call) {
        Part prototype = byName(spi).get(call.function());
        if (prototype == null) {
            String word = SPIS.stream()
                    .filter(known -> known.type().equals(spi))
                    .findFirst()
                    .orElseThrow()
                    .word();
            if (loading) {
                throw new InputException(
                        Reason.PLUGIN,
                        "this model needs the " + word + " " + Words.quoted(call.function())
                                + ", which no plugin here provides",
                        "Put the jar that has it on the class path, or into the folder of `plugins`");
            }
            throw new InputException(
                    Reason.UNKNOWN_NAME,
                    "there is no " + word + " " + Words.quoted(call.function()),
                    Words.choices(call.function(), names(spi))
                            + ". If a plugin provides it, name its folder with `plugins`");
        }
        return spi.cast(Arguments.read(call, prototype::configure));
    }

    /** The same, together with its call. */
    @Internal
    public <T extends Part> NamedPart<T> named(Class<T> spi, Expression.Call call) {
        return new NamedPart<>(spi, call, get(spi, call));
    }

    /** The solver that a call names, which must serve the given kind of problem. */
    public <T extends Solver> T solver(Class<T> kind, String call) {
        Solver solver = get(Solver.class, call);
        if (!kind.isInstance(solver)) {
            List<String> able = all(Solver.class).stream()
                    .filter(kind::isInstance)
                    .map(Part::name)
                    .toList();
            throw new InputException(
                    Reason.UNSUPPORTED,
                    "the solver " + Words.quoted(solver.name()) + " does not solve this kind of model",
                    Words.choices(solver.name(), able));
        }
        return kind.cast(solver);
    }

    /** The names of an SPI's parts, sorted. */
    public List<String> names(Class<? extends Part> spi) {
        return List.copyOf(byName(spi).keySet());
    }

    /** The prototypes of an SPI's parts, sorted by name. */
    public <T extends Part> List<T> all(Class<T> spi) {
        return byName(spi).values().stream().map(spi::cast).toList();
    }

    /** Every part, as the {@code plugins} command lists them. */
    public List<Listing> list() {
        return SPIS.stream()
                .flatMap(spi -> byName(spi.type()).values().stream()
                        .map(part -> new Listing(spi.word(), part.name(), part.description(), jarOf(part))))
                .toList();
    }

    private Map<String, Part> byName(Class<?> spi) {
        return Objects.requireNonNull(bySpi.get(spi), () -> spi + " is not an SPI");
    }

    private static String describe(Part part) {
        return part.getClass().getName() + " in " + jarOf(part);
    }

    private static String jarOf(Part part) {
        CodeSource source = part.getClass().getProtectionDomain().getCodeSource();
        return source == null || source.getLocation() == null
                ? ""
                : new File(source.getLocation().getPath()).getName();
    }

    /**
     * A part that was found.
     *
     * @param kind family, link, term, penalty, solver or model
     * @param name what users type
     * @param description what it is, in a few words
     * @param jar the file that it came from
     */
    public record Listing(String kind, String name, String description, String jar) {}

    record Spi<T extends Part>(Class<T> type, String word) {}
}
