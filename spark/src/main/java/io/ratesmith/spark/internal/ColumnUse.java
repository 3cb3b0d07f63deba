package io.ratesmith.spark.internal;

import io.ratesmith.formula.Condition;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Scorer;
import io.ratesmith.pricing.Commercial;
import io.ratesmith.pricing.Study;
import io.ratesmith.pricing.Tariff;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The names that a fit or a scoring may read. Only such columns leave Spark's own storage. */
public final class ColumnUse {
    private ColumnUse() {}

    public static Set<String> toFit(ModelSpec spec) {
        Set<String> names = toScore(spec);
        names.addAll(spec.formula().response().columns());
        spec.option("where")
                .ifPresent(condition -> names.addAll(Condition.parse(condition).columns()));
        return names;
    }

    public static Set<String> toPrice(Study study) {
        Set<String> names = new HashSet<>();
        study.models().values().forEach(spec -> names.addAll(toFit(spec)));
        study.condition().ifPresent(condition -> names.addAll(condition.columns()));
        return names;
    }

    public static Set<String> toScore(Scorer scorer) {
        Stream<FittedModel> models = scorer instanceof Tariff tariff
                ? tariff.ratedPerils().stream().flatMap(peril -> peril.models().values().stream())
                : Stream.of((FittedModel) scorer);
        Set<String> names = models.flatMap(model -> toScore(model.provenance().spec()).stream())
                .collect(Collectors.toCollection(HashSet::new));
        if (scorer instanceof Tariff tariff) {
            names.addAll(tariff.ratedColumns());
            tariff.commercial().flatMap(Commercial::current).ifPresent(names::add);
            names.addAll(tariff.derivation().withSources(names));
        }
        return names;
    }

    private static Set<String> toScore(ModelSpec spec) {
        Set<String> names = new HashSet<>(spec.formula().columns());
        spec.furtherFormulas().values().forEach(further -> names.addAll(further.columns()));
        spec.volumes().forEach(volume -> names.addAll(volume.columns()));
        return names;
    }
}
