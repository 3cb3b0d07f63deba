package io.ratesmith.fitting.internal;

import io.ratesmith.Range;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.table.Column;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The totals of a fit's rows that no coefficient changes.
 *
 * @param volume the exposure, else weights, trials or rows
 * @param weight Σ w
 * @param response Σ w·y
 * @param offset Σ w·offset
 * @param offsets from the least offset to the greatest
 * @param responses the same of the response as it stands in the data
 */
record ResponseTotals(
        long rows, double volume, double weight, double response, double offset, Range offsets, Range responses) {
    static ResponseTotals of(Shard shard) {
        Cells cells = shard.cells();
        return new ResponseTotals(
                shard.rows().count(),
                Vectors.dot(
                        shard.volume().codes().counts(), entries(shard.volume()).toArray()),
                Vectors.sum(cells.weights()),
                Vectors.dot(cells.y(), cells.weights()),
                Vectors.dot(cells.offsets(), cells.weights()),
                Vectors.isZero(cells.offsets()) ? Range.closed(0, 0) : span(Arrays.stream(cells.offsets())),
                span(entries(shard.response())));
    }

    private static DoubleStream entries(Column column) {
        return IntStream.range(0, column.entryCount()).mapToDouble(column::entryNumber);
    }

    private static Range span(DoubleStream values) {
        DoubleSummaryStatistics extremes = values.summaryStatistics();
        return Range.closed(extremes.getMin(), extremes.getMax());
    }

    private static Range span(Range first, Range second) {
        return Range.closed(Math.min(first.lower(), second.lower()), Math.max(first.upper(), second.upper()));
    }

    ResponseTotals plus(ResponseTotals other) {
        return new ResponseTotals(
                rows + other.rows,
                volume + other.volume,
                weight + other.weight,
                response + other.response,
                offset + other.offset,
                span(offsets, other.offsets),
                span(responses, other.responses));
    }

    double mean() {
        return response / weight;
    }

    boolean hasOffsets() {
        return offsets.lower() != 0 || offsets.upper() != 0;
    }
}
