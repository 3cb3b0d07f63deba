package io.ratesmith.io.internal.export;

import io.ratesmith.InputException;
import io.ratesmith.design.Term;
import io.ratesmith.model.MeanModel;
import io.ratesmith.pricing.Tariff;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** A tariff as tables. The result is a factor times, for each part, the inverse link of its base plus its tables. */
public final class RatingPlan {
    private final Tariff tariff;
    private final RatedColumns columns;
    private final List<Part> parts = new ArrayList<>();

    /** One of the tariff's models. */
    record Part(String name, MeanModel model, InverseLink link, double base, List<RatingTable> tables) {}

    /**
     * The plan of a tariff.
     *
     * @throws InputException if a link or a term has no exact form, or a table differs from its term
     */
    public RatingPlan(Tariff tariff) {
        this.tariff = tariff;
        this.columns = new RatedColumns(tariff.models().values());
        tariff.models().forEach((role, model) -> parts.add(part(role.key(), model, columns)));
    }

    private static Part part(String name, MeanModel model, RatedColumns columns) {
        InverseLink link = InverseLink.of(model.link());
        double base = model.base().value();
        List<RatingTable> tables = new ArrayList<>();
        for (int position = 0; position < model.terms().size(); position++) {
            Term term = model.terms().get(position);
            ToDoubleFunction<double[]> effect = effect(model, position);
            if (!term.inputs().isEmpty()) {
                RatingTable table = RatingTable.of(term, effect, columns);
                TableCheck.require(table, term, effect, link, base);
                tables.add(table);
            }
        }
        return new Part(name, model, link, base, tables);
    }

    private static ToDoubleFunction<double[]> effect(MeanModel model, int position) {
        return inputs -> {
            try {
                return model.effectAt(position, inputs);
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

    double factor() {
        return tariff.factor() * tariff.flatLoading().orElse(1);
    }

    Tariff tariff() {
        return tariff;
    }

    RatedColumns columns() {
        return columns;
    }

    List<Part> parts() {
        return parts;
    }

    /** The axes of all tables. */
    List<RatingAxis> axes() {
        List<RatingAxis> axes = new ArrayList<>();
        for (Part part : parts) {
            part.tables().forEach(table -> axes.addAll(table.axes()));
        }
        return axes;
    }
}
