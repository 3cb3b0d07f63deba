package io.ratesmith.pricing;

import io.ratesmith.internal.Internal;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.Map;

/**
 * A table that adds its other columns to the policies, such as a vehicle's power by its model. A tariff keeps the columns
 * that it needs, so it prices from the key alone. Immutable.
 *
 * <pre>{@code study.lookup(Lookup.of(vehicles, Map.of("model", "model_code")))}</pre>
 */
public final class Lookup {
    private final Table table;
    private final JoinKey key;

    private Lookup(Table table, JoinKey key) {
        this.table = table;
        this.key = key;
    }

    /** By columns that have the same names in both tables. Each key must stand once in this one. */
    public static Lookup of(Table table, String... keys) {
        return of(table, JoinKey.of(List.of(keys)));
    }

    /** By columns of the policies, each with its name in this table. */
    public static Lookup of(Table table, Map<String, String> keys) {
        return of(table, JoinKey.of(keys));
    }

    /** By a key as a study file gives it. */
    @Internal
    public static Lookup of(Table table, JoinKey key) {
        return new Lookup(table, key);
    }

    LookupTable indexed() {
        return LookupTable.of(table, key);
    }
}
