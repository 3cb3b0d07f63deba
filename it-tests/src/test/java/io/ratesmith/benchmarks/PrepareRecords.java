package io.ratesmith.benchmarks;

import io.ratesmith.Node;
import io.ratesmith.io.Json;
import io.ratesmith.io.StudyFile;
import io.ratesmith.table.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** Runs the steps before a study's models, and prints the totals of its columns: {@code PrepareRecords STUDY}. */
public final class PrepareRecords {
    private PrepareRecords() {}

    public static void main(String[] arguments) throws IOException {
        Table rows = StudyFile.read(Path.of(arguments[0])).prepare().policies();
        Node.Builder totals = Node.builder().put("rows", rows.rowCount());
        for (String name : List.of("exposure", "claim_count", "claim_amount", "age", "power")) {
            totals.put(
                    name,
                    IntStream.range(0, rows.rowCount())
                            .mapToDouble(rows.column(name)::number)
                            .sum());
        }
        Json.of(totals.build()).writeTo(System.out);
    }
}
