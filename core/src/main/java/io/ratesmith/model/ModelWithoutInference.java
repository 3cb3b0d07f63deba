package io.ratesmith.model;

import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.Map;

/**
 * A model of the mean that has no standard errors. It need only state its {@link #terms} and their {@link #effectAt
 * effects}, with any constant as the effect of a term without inputs. Its rate tables then follow, with NaN for every
 * standard error.
 */
public interface ModelWithoutInference extends MeanModel {
    @Override
    default List<Coefficient> coefficients() {
        return List.of();
    }

    @Override
    default Estimate base(Map<String, String> baseLevels) {
        return EffectsWithoutErrors.base(terms(), this::effectAt, baseLevels);
    }

    @Override
    default List<Effect> effects(Map<String, String> baseLevels) {
        return EffectsWithoutErrors.effects(terms(), this::effectAt, baseLevels);
    }

    @Override
    default double[] residuals(Table table, Residual kind, boolean standardised, Scoring scoring) {
        return standardised
                ? Vectors.filled(table.rowCount(), Double.NaN)
                : PlainResiduals.of(this, table, kind, scoring);
    }

    @Override
    default double varianceOfSum(Table table, double[] factors, Scoring scoring) {
        return Double.NaN;
    }
}
