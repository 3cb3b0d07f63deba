package io.ratesmith.it;

import static io.ratesmith.testsupport.Fixtures.write;
import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.cli.Main;
import io.ratesmith.io.Content;
import io.ratesmith.io.Tables;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever the input, a command ends in a result or in a message of its own. */
class DamagedInputTest {
    private static final String FORMULA = "claims ~ zone * fuel + band(age, 30, 60) + s(value, k=5) + I(age^2 / 100)";
    private static final String STUDY = """
            data: book.csv
            read: {decimal: point}
            where: years > 0
            models:
              frequency: {formula: claims ~ zone + log(age), family: poisson, exposure: years}
              severity: {formula: loss ~ fuel, family: gamma, exposure: claims}
            premium: {principle: expected-value, loading: 0.1}
            rebase: {zone: north}
            """;
    private static final String SIGNS = "0123456789.,;:-+*^~()[]{}\"'`=&|!e \n\t";

    @TempDir
    Path folder;

    private static byte[] mutated(byte[] whole, Random random) {
        byte[] bytes = whole.clone();
        int at = random.nextInt(bytes.length);
        switch (random.nextInt(8)) {
            case 0 -> bytes = Arrays.copyOf(bytes, at);
            case 1 -> bytes[at] = (byte) random.nextInt();
            case 2, 3 -> {
                int gap = Math.min(1 + random.nextInt(12), bytes.length - at);
                System.arraycopy(bytes, at + gap, bytes, at, bytes.length - at - gap);
                bytes = Arrays.copyOf(bytes, bytes.length - gap);
            }
            default -> bytes[at] = (byte) SIGNS.charAt(random.nextInt(SIGNS.length()));
        }
        return bytes;
    }

    private void assertSurvives(Path file, int tries, Function<Path, Cli> command) throws IOException {
        assertThat(command.apply(file).status()).isZero();
        byte[] whole = Files.readAllBytes(file);
        Random random = new Random(1);
        Set<String> faults = new TreeSet<>();
        for (int i = 0; i < tries; i++) {
            Cli run = command.apply(Files.write(file, mutated(whole, random)));
            if (run.status() == 1 || run.err().contains("Exception")) {
                faults.add(run.err());
            }
        }
        assertThat(faults).isEmpty();
    }

    private Path smallBook() throws IOException {
        return Files.write(
                folder.resolve("book.csv"),
                Files.readAllLines(Fixtures.BOOK_FILE).subList(0, 80));
    }

    @Test
    @Timeout(120)
    void mutatedFormulas() throws IOException {
        Path book = smallBook();
        assertSurvives(write(folder, "formula", FORMULA), 150, file -> {
            try {
                return Cli.run(
                        "fit",
                        book,
                        "--family",
                        "poisson",
                        "--formula",
                        Files.readString(file, StandardCharsets.ISO_8859_1));
            } catch (IOException unreadable) {
                throw new UncheckedIOException(unreadable);
            }
        });
    }

    @Test
    @Timeout(120)
    void mutatedStudies() throws IOException {
        smallBook();
        assertSurvives(
                write(folder, "study.yaml", STUDY),
                100,
                file -> Cli.run("price", file, "--out", folder.resolve("out")));
    }

    @Test
    @Timeout(120)
    void mutatedModels() throws IOException {
        Path book = smallBook();
        Cli.succeed("fit", book, "--family", "poisson", "--formula", FORMULA, "--save", folder.resolve("model.json"));
        assertSurvives(folder.resolve("model.json"), 200, file -> Cli.run("predict", file, book, "--se"));
    }

    @ParameterizedTest
    @Timeout(120)
    @ValueSource(strings = {"csv", "gz", "parquet", "xlsx"})
    void mutatedTables(String format) throws IOException {
        Table book = Tables.read(smallBook());
        Path file = folder.resolve("table." + format);
        Tables.write(book, file);
        if (format.equals("gz")) {
            try (OutputStream stream = new GZIPOutputStream(Files.newOutputStream(file))) {
                Tables.csv(book).writeTo(stream);
            }
        } else if (format.equals("xlsx")) {
            try (OutputStream stream = Files.newOutputStream(file);
                    Workbook workbook = new Workbook(stream, "test", "1.0")) {
                Worksheet sheet = workbook.newWorksheet("Book");
                for (int i = 0; i < book.columns().size(); i++) {
                    sheet.value(0, i, book.columnNames().get(i));
                    for (int row = 0; row < book.rowCount(); row++) {
                        sheet.value(row + 1, i, book.columns().get(i).text(row));
                    }
                }
            }
        }
        assertSurvives(
                file,
                60,
                table -> Cli.run(
                        "fit",
                        table,
                        "--family",
                        "poisson",
                        "--formula",
                        "claims ~ zone + age",
                        "--exposure",
                        "years"));
    }

    @Test
    void levelsThatDifferInCaseArePointedOut() {
        Path book = write(folder, "book.csv", "zone,claims\nİzmir,1\nizmir,2\nVan,3\nVan,1\n");
        assertThat(Cli.succeed("fit", book, "--formula", "claims ~ zone").err())
                .contains("differ only in case or spacing");
    }

    @Test
    void aCutOrNewerModelFileIsRefused() throws IOException {
        Path model = folder.resolve("model.json");
        Cli.succeed("fit", Fixtures.BOOK_FILE, "--formula", "claims ~ zone", "--save", model);
        String saved = Files.readString(model);
        Cli.run("predict", write(folder, "cut.json", saved.substring(0, 300)), Fixtures.BOOK_FILE)
                .assertRefused("cut short");
        Cli.run(
                        "predict",
                        write(folder, "new.json", saved.replace("\"format_version\": 2", "\"format_version\": 3")),
                        Fixtures.BOOK_FILE)
                .assertRefused("newer");
    }

    @ParameterizedTest
    @Timeout(120)
    @ValueSource(booleans = {true, false})
    void aKillInMidWriteLeavesTheEarlierOutputAndNoLastingDraft(boolean forcibly)
            throws IOException, InterruptedException {
        Path model = folder.resolve("model.json");
        Cli.succeed("fit", Fixtures.BOOK_FILE, "--formula", "claims ~ age", "--save", model);
        Path book = write(folder, "book.csv", "age,note\n" + "30,a\n".repeat(3_000_000));
        Path outputs = Files.createDirectory(folder.resolve("out"));
        Path scored = write(outputs, "scored.csv", "earlier");
        Process process = start("-Xmx512m", "predict", model.toString(), book.toString(), "--out", scored.toString());
        while (process.isAlive() && outputs.toFile().listFiles(file -> file.length() > 0).length == 1) {
            Thread.sleep(1);
        }
        Content other = stream -> stream.write('x');
        other.writeTo(outputs.resolve("other"));
        assertThat(outputs.toFile().list())
                .as("a living writer keeps its draft")
                .hasSize(3);
        if (forcibly) {
            process.destroyForcibly();
        } else {
            process.destroy();
        }
        assertThat(process.waitFor()).isNotIn(0, 1, 2);
        assertThat(scored).hasContent("earlier");
        assertThat(outputs.toFile().list()).hasSize(forcibly ? 3 : 2);
        other.writeTo(outputs.resolve("other"));
        assertThat(outputs.toFile().list()).containsExactlyInAnyOrder("scored.csv", "other");
    }

    @Test
    void readsAStudyInAWindowsCodePage() throws IOException {
        Files.write(
                folder.resolve("police.csv"),
                "bölge;yıl;hasar\nİzmir;1,5;300\nİzmir;0,5;100\nVan;1;50\n".getBytes("windows-1254"));
        String study =
                "data: police.csv\r\nmodels:\r\n  pure_premium: {formula: hasar ~ BÖLGE, family: gamma, exposure: yıl}\r\n";
        for (String encoding : List.of("windows-1254", "UTF-16")) {
            Path file = Files.write(folder.resolve("study.yaml"), study.getBytes(encoding));
            Fixtures.assertClose(
                    Cli.succeed("price", file, "--out", folder.resolve("out"), "--json")
                            .json(folder)
                            .get("base_rate")
                            .asNumber(),
                    200,
                    1e-9);
        }
    }

    static Stream<Named<Excess>> limits() {
        String small = "y,x\n1,2\n2,5\n4,6\n";
        IntFunction<String> levels = count -> IntStream.range(0, 2 * count)
                .mapToObj(row -> row % 7 + ",p" + row / 2 + ",q" + row % count + "\n")
                .collect(Collectors.joining("", "y,x,z\n", ""));
        return Stream.of(
                Named.of("columns", new Excess("c,".repeat(50_000) + "y\n1\n", "y ~ 1", "2,000 columns")),
                Named.of("cell", new Excess("y,x\n1," + "a".repeat(40_000) + "\n", "y ~ 1", "32,767")),
                Named.of("open quote", new Excess("y,x\n1,\"" + "a".repeat(30_000_000), "y ~ 1", "32,767")),
                Named.of("levels", new Excess(levels.apply(50_000), "y ~ x", "10,000")),
                Named.of("coefficients", new Excess(levels.apply(4000), "y ~ x + z", "3,000")),
                Named.of("nesting", new Excess(small, "y ~ " + "(".repeat(5000) + "x" + ")".repeat(5000), "100")),
                Named.of("memory", new Excess("y,x\n" + "1,2\n".repeat(9_000_000), "y ~ x", "RATESMITH_JAVA_OPTS")));
    }

    @ParameterizedTest
    @MethodSource("limits")
    void aLimitIsRefusedUnderASmallHeap(Excess excess) throws IOException, InterruptedException {
        assertRefusedInSmallHeap(
                excess.words, "fit", write(folder, "book.csv", excess.table).toString(), "--formula", excess.formula);
    }

    @Test
    void aliasesAreRefusedUnderASmallHeap() throws IOException, InterruptedException {
        String study = IntStream.range(1, 13)
                .mapToObj(i -> "k" + i + ": &a" + i + " [" + ("*a" + (i - 1) + ", ").repeat(4) + "1]\n")
                .collect(Collectors.joining("", "k0: &a0 [1]\n", ""));
        assertRefusedInSmallHeap(
                "aliases", "price", write(folder, "study.yaml", study).toString(), "--out", folder.toString());
    }

    @Test
    void aGzipBombIsRefusedUnderASmallHeap() throws IOException, InterruptedException {
        ByteArrayOutputStream member = new ByteArrayOutputStream();
        try (OutputStream stream = new GZIPOutputStream(member)) {
            stream.write("\n".repeat(10_000_000).getBytes(StandardCharsets.UTF_8));
        }
        Path file = folder.resolve("book.gz");
        try (OutputStream stream = Files.newOutputStream(file)) {
            for (int i = 0; i < 201; i++) {
                member.writeTo(stream);
            }
        }
        assertRefusedInSmallHeap("2 GB", "fit", file.toString(), "--formula", "y ~ 1");
    }

    private static void assertRefusedInSmallHeap(String words, String... arguments)
            throws IOException, InterruptedException {
        Process process = start("-Xmx64m", arguments);
        assertThat(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .contains(words)
                .doesNotContain("\tat ");
        assertThat(process.waitFor()).isEqualTo(2);
    }

    private static Process start(String heap, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                heap,
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command).redirectErrorStream(true).start();
    }

    record Excess(String table, String formula, String words) {}
}
