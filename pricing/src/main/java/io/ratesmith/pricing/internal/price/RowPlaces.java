package io.ratesmith.pricing.internal.price;

import io.ratesmith.Place;
import io.ratesmith.table.Table;

/** The place of a warning that counts policies. */
final class RowPlaces {
    private RowPlaces() {}

    /** A place that holds the rows for a program, and adds no words to the message. */
    static Place unnamed(Table policies, int[] rows) {
        Place named = policies.at(rows, "");
        int[] lines = named.rows().stream().mapToInt(Integer::intValue).toArray();
        return Place.of("", named.file().orElse(""), "", lines);
    }
}
