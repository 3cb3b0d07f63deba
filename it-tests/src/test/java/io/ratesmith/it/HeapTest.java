package io.ratesmith.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.cli.Main;
import io.ratesmith.testsupport.Fixtures;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Fits whose matrices fill the heap, each in a process of its own. */
class HeapTest {
    @TempDir
    Path folder;

    // One X'WX takes 31 MB here.
    @Test
    void aLongFactorBesideManyColumnsKeepsNoSpareMatrices() throws IOException, InterruptedException {
        Random random = new Random(1);
        StringBuilder rows = new StringBuilder("claims,postcode,car\n");
        for (int row = 0; row < 30_000; row++) {
            rows.append(random.nextInt(3) + ",p" + random.nextInt(10_000) + ",c" + random.nextInt(400) + "\n");
        }
        Fixtures.write(folder, "book.csv", rows.toString());
        ProcessBuilder command = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "@" + Fixtures.ROOT.resolve("cli/src/main/dist/bin/java.options"),
                        "-Xmx250m",
                        Main.class.getName(),
                        "fit",
                        "book.csv",
                        "--family=poisson",
                        "--threads=1",
                        "--formula=claims ~ s(postcode, bs='re', lambda=10) + s(car, bs='re', lambda=10)")
                .directory(folder.toFile())
                .redirectErrorStream(true);
        command.environment().put("CLASSPATH", System.getProperty("java.class.path"));

        Process process = command.start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);

        assertThat(process.waitFor()).as(output).isZero();
    }
}
