package io.ratesmith.io.internal.export;

import io.ratesmith.InputException;
import io.ratesmith.model.MeanModel;
import io.ratesmith.pricing.RatingPlan;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Tariff;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;

/** A tariff's {@link RatingPlan}, with each of its tables written out as levels and polynomial pieces. */
public final class TabulatedPlan {
    private final Tariff tariff;
    private final RatedColumns columns;
    private final Map<Role, Part> parts = new EnumMap<>(Role.class);

    /** One of the tariff's models. */
    record Part(String name, MeanModel model, InverseLink link, double base, List<RatingTable> tables) {}

    /**
     * The plan of a tariff.
     *
     * @throws InputException if a link or a term has no exact form, or a table differs from its term
     */
    public TabulatedPlan(Tariff tariff) {
        this.tariff = tariff;
        this.columns = new RatedColumns(tariff);
        tariff.plan().parts().forEach(part -> parts.put(part.role(), tabulated(part, columns)));
    }

    private static Part tabulated(RatingPlan.Part part, RatedColumns columns) {
        MeanModel model = part.model();
        InverseLink link = InverseLink.of(model.link());
        double base = model.base().value();
        List<RatingTable> tables = new ArrayList<>();
        for (RatingPlan.TermTable planned : part.tables()) {
            ToDoubleFunction<double[]> effect = effect(planned);
            RatingTable table = RatingTable.of(planned.term(), effect, columns);
            TableCheck.require(table, planned.term(), effect, link, base);
            tables.add(table);
        }
        return new Part(part.role().key(), model, link, base, tables);
    }

    private static ToDoubleFunction<double[]> effect(RatingPlan.TermTable table) {
        return inputs -> {
            try {
                return table.effectAt(inputs);
            } catch (InputException | IndexOutOfBoundsException | IllegalArgumentException outsideItsDomain) {
                // A plugin's term may know only the months 1 to 12. A table would price month 13, so the check refuses
                // it.
                return Double.NaN;
            }
        };
    }

    /** What it gives: {@code premium}, or {@code pure_premium} where the loading differs between policies. */
    public String result() {
        return tariff.flatLoading().isPresent() ? Tariff.PREMIUM : Tariff.PURE_PREMIUM;
    }

    /** The {@link #result} in some format's terms. */
    <A> A walk(ExportArithmetic<A> arithmetic) {
        RatingPlan plan = tariff.plan();
        return plan.premium(arithmetic, plan.purePremium(arithmetic));
    }

    Part part(Role role) {
        return Objects.requireNonNull(parts.get(role));
    }

    Tariff tariff() {
        return tariff;
    }

    RatedColumns columns() {
        return columns;
    }

    List<Part> parts() {
        return List.copyOf(parts.values());
    }

    /** The axes of all tables. */
    List<RatingAxis> axes() {
        List<RatingAxis> axes = new ArrayList<>();
        for (Part part : parts.values()) {
            part.tables().forEach(table -> axes.addAll(table.axes()));
        }
        return axes;
    }
}
