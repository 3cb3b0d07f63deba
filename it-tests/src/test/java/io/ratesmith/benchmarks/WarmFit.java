package io.ratesmith.benchmarks;

import io.ratesmith.Node;
import io.ratesmith.Ratesmith;
import io.ratesmith.io.Json;
import io.ratesmith.io.Tables;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.table.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;

/** Times a fit from a table in memory, once the JVM is warm: {@code WarmFit DATA REPEATS formula=F option=value...}. */
public final class WarmFit {
    private WarmFit() {}

    public static void main(String[] arguments) throws IOException {
        Table table = Tables.read(Path.of(arguments[0]));
        int repeats = Integer.parseInt(arguments[1]);
        Node.Builder options = Node.builder();
        Stream.of(arguments).skip(2).map(pair -> pair.split("=", 2)).forEach(pair -> options.put(pair[0], pair[1]));
        Ratesmith ratesmith = Ratesmith.create();
        double[] seconds = new double[2 * repeats];
        Node summary = Node.nothing();
        for (int run = 0; run < seconds.length; run++) {
            long started = System.nanoTime();
            summary = ratesmith.fit(ModelSpec.load(options.build()), table).summary();
            seconds[run] = (System.nanoTime() - started) / 1e9;
        }
        // The first half warms up.
        double median = Arrays.stream(seconds).skip(repeats).sorted().toArray()[repeats / 2];
        Json.of(Node.builder().putAll(summary).put("median_seconds", median).build())
                .writeTo(System.out);
    }
}
