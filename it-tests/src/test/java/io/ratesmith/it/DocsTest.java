package io.ratesmith.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.testsupport.Fixtures;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The Java on each page of the manual compiles and runs as one program, and every link leads somewhere. */
class DocsTest {
    private static final Pattern SNIPPET = Pattern.compile("```java\n(.*?)```", Pattern.DOTALL);
    private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)#?([^)]*)\\)");
    private static final List<String> PACKAGES = List.of(
            "",
            ".algebra",
            ".credibility",
            ".design",
            ".distributions",
            ".fitting",
            ".fitting.spi",
            ".formula",
            ".gam",
            ".io",
            ".model",
            ".pricing",
            ".pricing.results",
            ".spi",
            ".table",
            ".testkit");

    static Stream<Path> pages() throws IOException {
        try (Stream<Path> files = Files.list(Fixtures.ROOT.resolve("docs"))) {
            return Stream.concat(
                    Stream.of(Fixtures.ROOT.resolve("README.md")),
                    files.filter(file -> file.toString().endsWith(".md")).sorted().toList().stream());
        }
    }

    // The Spark page runs in the spark module, which alone has Spark.
    static Stream<Path> pagesWithJava() throws IOException {
        return pages().filter(page ->
                !page.endsWith("spark.md") && SNIPPET.matcher(text(page)).find());
    }

    private static String text(Path page) {
        try {
            return Files.readString(page);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    @ParameterizedTest
    @MethodSource("pagesWithJava")
    void snippetsRun(Path page, @TempDir Path folder) throws Exception {
        Path source = Fixtures.write(
                folder,
                "Page.java",
                PACKAGES.stream()
                                .map(name -> "import io.ratesmith" + name + ".*;")
                                .collect(Collectors.joining())
                        + "import java.nio.file.*; import java.util.*; import com.google.inject.multibindings.*;"
                        + "public class Page { public static void run(Path folder) throws Exception {\n"
                        + SNIPPET.matcher(text(page))
                                .results()
                                .map(found -> found.group(1))
                                .collect(Collectors.joining())
                        + "}}");
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler()
                .run(null, null, errors, "-proc:none", "-encoding", "UTF-8", source.toString());
        assertThat(status).as(errors.toString(StandardCharsets.UTF_8)).isZero();
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            loader.setDefaultAssertionStatus(true);
            loader.loadClass("Page").getMethod("run", Path.class).invoke(null, folder);
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void linksLeadSomewhere(Path page) {
        assertThat(text(page)).startsWith("# ");
        LINK.matcher(text(page)).results().forEach(link -> {
            Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
            assertThat(target).exists();
            if (!link.group(2).isEmpty()) {
                assertThat(text(target)
                                .lines()
                                .filter(line -> line.startsWith("#"))
                                .map(line -> line.replaceAll("[^\\p{L}\\d -]", "")
                                        .strip()
                                        .toLowerCase(Locale.ROOT)
                                        .replace(' ', '-')))
                        .as(link.group())
                        .contains(link.group(2));
            }
        });
    }
}
