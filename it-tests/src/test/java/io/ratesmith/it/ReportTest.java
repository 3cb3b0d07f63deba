package io.ratesmith.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.testsupport.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogType;

/** Opens each kind of report in headless Chromium. */
class ReportTest {
    private static final String HOSTILE = "</script><img src=x onerror=window.hacked=1>";

    private static ChromeDriver browser;

    @TempDir
    static Path folder;

    private static Path book;

    @BeforeAll
    static void start() throws IOException {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Fixtures.program("chromium"))
                .addArguments(
                        "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--window-size=1100,900")
                .addArguments("--disable-background-networking", "--disable-component-update", "--disable-sync");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, Level.ALL, LogType.PERFORMANCE, Level.ALL));
        browser = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(Fixtures.program("chromedriver"))
                        .build(),
                options);
        book = Fixtures.write(
                folder, "book.csv", Files.readString(Fixtures.BOOK_FILE).replace("south", HOSTILE));
        Cli.succeed(
                "fit",
                book,
                "--formula",
                "any ~ zone + s(age)",
                "--family",
                "binomial",
                "--save",
                folder.resolve("a.json"));
        Cli.succeed(
                "fit",
                book,
                "--formula",
                "any ~ zone + band(age, 30)",
                "--family",
                "binomial",
                "--save",
                folder.resolve("b.json"));
    }

    @AfterAll
    static void stop() {
        if (browser != null) {
            browser.quit();
        }
    }

    private static void assertDraws(Path report, String... captions) {
        browser.get("about:blank");
        browser.manage().logs().get(LogType.PERFORMANCE);
        browser.get(report.toUri().toString());
        List<WebElement> charts = browser.findElements(By.className("chart"));
        assertThat(charts).isNotEmpty();
        assertThat((List<?>) browser.executeScript("""
                return [...document.querySelectorAll('.chart')]
                    .filter(chart => chart.querySelectorAll('svg path').length < 4 || /NaN|undefined/.test(chart.querySelector('svg').outerHTML))
                    .map(chart => chart.getAttribute('aria-label'));""")).isEmpty();
        assertThat(browser.findElement(By.tagName("body")).getText()).contains(captions);
        assertThat(browser.findElements(By.tagName("img"))).isEmpty();
        assertThat(browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
        assertThat(browser.manage().logs().get(LogType.PERFORMANCE).getAll())
                .filteredOn(entry -> entry.getMessage().contains("Network.requestWillBeSent\""))
                .isNotEmpty()
                .allMatch(entry -> entry.getMessage().contains("\"url\":\"" + report.toUri())
                        || entry.getMessage().contains("\"url\":\"data:"));
    }

    @Test
    void aTariffsReportDrawsAndKeepsLevelsAsText() {
        Path study = Fixtures.write(folder, "study.yaml", """
                data: book.csv
                models:
                  incidence: {formula: "any ~ zone + s(age, by=fuel) + fuel", family: binomial}
                  severity: {formula: "loss ~ te(age, value, k=3) + cred(zone)", family: gamma}
                  quantile: {formula: log(loss) ~ zone, level: 0.9}
                premium: {principle: quantile, loading: 0.05}
                """);
        Cli.succeed("price", study, "--out", folder.resolve("out"));
        assertDraws(
                folder.resolve("out/report.html"),
                HOSTILE,
                "QQ plot",
                "ROC curve",
                "across quantile levels",
                "Risk load by class",
                "Credibility by class",
                "input sha256");

        WebElement zones = browser.findElement(By.cssSelector(".chart[aria-label='zone']"));
        browser.executeScript("arguments[0].scrollIntoView({block: 'center'})", zones);
        // The hostile level sorts first, so it has the leftmost bar.
        new Actions(browser)
                .moveToElement(zones, -140, 0)
                .moveByOffset(2, 2)
                .pause(500)
                .perform();
        assertThat(zones.findElement(By.cssSelector("div[style*='z-index']")).getDomProperty("textContent"))
                .contains(HOSTILE);
        assertThat(browser.findElements(By.tagName("img"))).isEmpty();
        assertThat(browser.executeScript("return window.hacked")).isNull();
    }

    @Test
    void aReviewDrawsAndKeepsItsOwnWordsAsText() {
        Cli.succeed(
                "fit",
                book,
                "--formula",
                "any ~ value",
                "--family",
                "binomial",
                "--save",
                folder.resolve("lapse.json"));
        String perils = """
                data: book.csv
                perils:
                  "HOSTILE":
                    models:
                      frequency: {formula: "claims ~ zone + fuel", family: poisson, exposure: years}
                      severity: {formula: "loss ~ s(age)", family: gamma, exposure: claims}
                  glass:
                    cover: age > 30
                    models:
                      pure_premium: {formula: "size ~ zone", family: gamma, exposure: years}
                """;
        Path old = folder.resolve("old/tariff.json");
        Cli.succeed(
                "price",
                Fixtures.write(folder, "old.yaml", perils.replace("HOSTILE", HOSTILE)),
                "--out",
                old.getParent());
        Path study = Fixtures.write(folder, "review.yaml", (perils + """
                title: "HOSTILE"
                holdout: {share: 0.2}
                control: {fuel: mean}
                overrides:
                  - {peril: "HOSTILE", term: age, from: 60, relativity: 1.1, why: "because HOSTILE"}
                commercial: {fixed_expense: 25, variable_expense: 0.125, renewal: {current: value, down: 0.1}}
                impact: {tariff: old/tariff.json, by: [zone], lapse: {model: lapse.json, change: value}}
                """).replace("HOSTILE", HOSTILE));
        Path tariff = folder.resolve("review/tariff.json");
        Cli.succeed("price", study, "--out", tariff.getParent());
        assertDraws(
                folder.resolve("review/report.html"),
                "From claims paid to premium charged",
                "Loss ratio by zone",
                "New and current relativities",
                "share that renews",
                "Rate table of " + HOSTILE,
                "Severity of " + HOSTILE + ", in sample: rating factors",
                "because " + HOSTILE,
                "the one relativity that keeps the total",
                "12.5%");
        assertThat(browser.executeScript("return window.hacked")).isNull();

        Path report = folder.resolve("judged.html");
        Cli.succeed(
                "impact",
                tariff,
                book,
                "--old",
                old,
                "--by",
                "zone",
                "--lapse",
                folder.resolve("lapse.json"),
                "--change",
                "value",
                "--report",
                report);
        assertDraws(report, "Loss ratio by zone", "New and current relativities", "share that renews");
        Cli.succeed("validate", tariff, book, "--by", "zone", "--report", report);
        assertDraws(report, "Lorenz curve", "commercial: fixed expense");
        Cli.succeed("compare", book, old, tariff, "--along", "age", "--report", report);
        assertDraws(report, "Double lift", "Rates along age");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            explore BOOK --exposure years --claims claims --amount loss                        | Claim sizes
            fit BOOK --formula claims~zone*fuel+s(age) --family poisson --smoothing lcurve     | L-curve
            fit BOOK --formula size~zone+s(age) --family gamma --each fuel --anova drop        | Fitted apart
            fit BOOK --formula size~zone --tau 0.2,0.5,0.8                                     | across quantile levels
            validate a.json BOOK --value value --folds 3 --by zone,years                       | value error by fold
            compare BOOK b.json a.json --along age                                             | Double lift
            """)
    void everyOtherReportDraws(String call, String caption) {
        Path report = folder.resolve("report.html");
        Stream<Object> arguments = Stream.of(call.split(" "))
                .map(word -> word.equals("BOOK") ? book : word.endsWith(".json") ? folder.resolve(word) : word);
        Cli.succeed(Stream.concat(arguments, Stream.of("--report", report)).toArray());
        assertDraws(report, caption);
    }
}
