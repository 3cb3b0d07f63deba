package io.ratesmith.io.internal.export;

import io.ratesmith.InputException;
import io.ratesmith.model.MeanModel;
import io.ratesmith.pricing.Premium;
import io.ratesmith.pricing.RatedPeril;
import io.ratesmith.pricing.RatingPlan;
import io.ratesmith.pricing.Tariff;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** A tariff's {@link RatingPlan}, with each of its tables written out as levels and polynomial pieces. */
public final class TabulatedPlan {
    private final Tariff tariff;
    private final String result;
    private final RatedColumns columns;
    private final Map<Key, Part> parts = new LinkedHashMap<>();

    /**
     * One of the tariff's models, as it prices.
     *
     * @param peril empty in a tariff that names no perils
     * @param cover the column that is 1 for the policies that pay for that peril; empty if all do
     */
    record Part(
            String peril,
            Optional<String> cover,
            String name,
            MeanModel model,
            InverseLink link,
            double base,
            List<RatingTable> tables) {}

    private record Key(String peril, String name) {}

    private TabulatedPlan(Tariff tariff, String result) {
        this.tariff = tariff;
        this.result = result;
        this.columns = new RatedColumns(tariff);
        for (RatingPlan.Section section : tariff.plan().sections()) {
            for (RatingPlan.Part part : section.parts()) {
                parts.put(
                        new Key(part.peril(), part.name()),
                        tabulated(part, section.peril().cover(), columns));
            }
        }
    }

    /**
     * The plan of the premium that a tariff charges.
     *
     * @throws InputException if the risk load, a link or a term has no exact form, or a table differs from its term
     */
    public static TabulatedPlan ofPremium(Tariff tariff) {
        RiskLoad.requireExportable(tariff);
        return new TabulatedPlan(tariff.withEach(TabulatedPlan::withoutQuantile), Tariff.PREMIUM);
    }

    /** The same of its pure premium. */
    public static TabulatedPlan ofPurePremium(Tariff tariff) {
        Tariff net = tariff.with(Premium.NET).with(Optional.empty());
        return new TabulatedPlan(net.withEach(TabulatedPlan::withoutQuantile), Tariff.PURE_PREMIUM);
    }

    // A quantile model is no part of an export, and may read other columns.
    private static RatedPeril withoutQuantile(RatedPeril peril) {
        return peril.twoStage().isEmpty()
                ? peril
                : RatedPeril.of(peril.models(), Optional.empty(), peril.scale())
                        .named(peril.name(), peril.cover())
                        .with(peril.judgement());
    }

    /** Each peril that has a cover, alone and for every policy. A made-up policy has the cover only by chance. */
    List<TabulatedPlan> coversTaken() {
        return tariff.perils().values().stream()
                .filter(alone -> alone.ratedPerils().get(0).cover().isPresent())
                .map(alone -> ofPurePremium(alone.withEach(peril -> peril.named(peril.name(), Optional.empty()))))
                .toList();
    }

    private static Part tabulated(RatingPlan.Part part, Optional<String> cover, RatedColumns columns) {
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
        return new Part(part.peril(), cover, part.name(), model, link, base, tables);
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

    /** What it gives: {@code premium} or {@code pure_premium}. */
    public String result() {
        return result;
    }

    /** The {@link #result} in some format's terms. */
    <A> A walk(ExportArithmetic<A> arithmetic) {
        RatingPlan plan = tariff.plan();
        return plan.premium(arithmetic, plan.purePremium(arithmetic));
    }

    Part part(RatingPlan.Part planned) {
        return Objects.requireNonNull(parts.get(new Key(planned.peril(), planned.name())));
    }

    /** The tariff whose premium is the {@link #result}. */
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
