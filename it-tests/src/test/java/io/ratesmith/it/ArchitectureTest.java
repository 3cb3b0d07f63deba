package io.ratesmith.it;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.ratesmith.internal.Internal;
import io.ratesmith.testsupport.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("/testsupport/"))
            .importPackages("io.ratesmith");

    // Each module's package, and the modules beside the kernel that it may use.
    private static final Map<String, Set<String>> ARROWS = Map.ofEntries(
            Map.entry("distributions", Set.of()),
            Map.entry("solvers", Set.of()),
            Map.entry("fitting", Set.of()),
            Map.entry("glm", Set.of("fitting")),
            Map.entry("gam", Set.of("fitting")),
            Map.entry("quantile", Set.of()),
            Map.entry("distributional", Set.of("fitting")),
            Map.entry("credibility", Set.of("fitting")),
            Map.entry("pricing", Set.of("fitting")),
            Map.entry("testkit", Set.of()),
            Map.entry("io", Set.of("pricing")),
            Map.entry("report", Set.of("pricing")),
            Map.entry("cli", Set.of("credibility", "pricing", "io", "report")));

    // Released types keep their packages, and these classes point against the order of the packages because of that:
    // the entry point shares one with the exceptions, a frame is made of a request, and a model's SPI names its
    // results.
    private static final Set<String> POINTING_BACK = Set.of(
            "io.ratesmith.Ratesmith",
            "io.ratesmith.Parts",
            "io.ratesmith.DiscoveryModule",
            "io.ratesmith.design.Frame",
            "io.ratesmith.design.Aliasing",
            "io.ratesmith.design.TermKind",
            "io.ratesmith.spi.Model",
            "io.ratesmith.spi.PartitionedModel");

    private static String moduleOf(JavaClass type) {
        String[] parts = type.getPackageName().split("\\.", -1);
        return type.getPackageName().startsWith("io.ratesmith.") && ARROWS.containsKey(parts[2]) ? parts[2] : "core";
    }

    @Test
    void modulesDependOnlyAlongTheArrows() {
        assertThat(CLASSES.stream().map(ArchitectureTest::moduleOf)).containsAll(ARROWS.keySet());
        for (JavaClass type : CLASSES) {
            Set<String> allowed = new HashSet<>(ARROWS.getOrDefault(moduleOf(type), Set.of()));
            allowed.addAll(List.of("core", moduleOf(type)));
            assertThat(type.getDirectDependenciesFromSelf())
                    .allSatisfy(dependency -> assertThat(moduleOf(dependency.getTargetClass()))
                            .as(dependency.getDescription())
                            .isIn(allowed));
        }
    }

    @Test
    void noModuleUsesTheInternalsOfAnotherButTheHelpersOfTheKernel() {
        List<String> trespasses = CLASSES.stream()
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .filter(use -> {
                    JavaClass target = use.getTargetClass().getBaseComponentType();
                    return target.getName().startsWith("io.ratesmith.")
                            && target.getPackageName().contains(".internal")
                            && !moduleOf(target).equals("core")
                            && !moduleOf(target).equals(moduleOf(use.getOriginClass()));
                })
                .map(Dependency::getDescription)
                .toList();
        assertThat(trespasses).isEmpty();
    }

    @Test
    void theDistributionalModelsUseOnlyPromisedApi() {
        List<String> trespasses = new ArrayList<>();
        for (JavaClass type : CLASSES.that(resideInAPackage("io.ratesmith.distributional.."))) {
            for (Dependency use : type.getDirectDependenciesFromSelf()) {
                JavaClass target = use.getTargetClass().getBaseComponentType();
                if (target.getName().startsWith("io.ratesmith.")
                        && !moduleOf(target).equals("distributional")
                        && !isApi(target)) {
                    trespasses.add(use.getDescription());
                }
            }
            type.getAccessesFromSelf().stream()
                    .filter(access -> access.getTarget().isAnnotatedWith(Internal.class))
                    .forEach(access -> trespasses.add(access.getDescription()));
        }
        assertThat(trespasses).isEmpty();
    }

    @Test
    void packagesHaveNoCycleButThoseThatReleasedTypesForce() {
        slices().matching("io.(**)")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(
                        DescribedPredicate.describe(
                                "points back",
                                (JavaClass origin) ->
                                        POINTING_BACK.contains(origin.getName().replaceFirst("\\$.*", ""))),
                        DescribedPredicate.alwaysTrue())
                // The steps of a study lie behind its released classes, and take those as their arguments.
                .ignoreDependency(
                        resideInAPackage("io.ratesmith.pricing.internal.."), resideInAPackage("io.ratesmith.pricing"))
                .check(CLASSES);
    }

    @Test
    void guiceStaysInTheCompositionRoot() {
        noClasses()
                .that()
                .resideOutsideOfPackage("io.ratesmith")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("com.google..")
                .check(CLASSES);
    }

    @Test
    void theSpiNeedsNoLibrary() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "io.ratesmith.spi", "io.ratesmith.design", "io.ratesmith.model", "io.ratesmith.algebra")
                .should()
                .dependOnClassesThat()
                .resideOutsideOfPackages("java..", "io.ratesmith..", "org.jspecify..", "")
                .check(CLASSES);
    }

    @Test
    void onlyTheCommandLineKnowsLogbackOrPrints() {
        noClasses()
                .that()
                .resideOutsideOfPackage("io.ratesmith.cli")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("ch.qos..")
                .orShould()
                .accessField(System.class, "out")
                .orShould()
                .accessField(System.class, "err")
                .check(CLASSES);
    }

    @Test
    void thereIsNoStaticRegistry() {
        fields().that()
                .areStatic()
                .and()
                .areDeclaredInClassesThat()
                .resideOutsideOfPackage("..generated..")
                .should()
                .beFinal()
                .check(CLASSES);
    }

    private static boolean isApi(JavaClass type) {
        return type.getModifiers().contains(JavaModifier.PUBLIC)
                && !type.getPackageName().contains(".internal")
                && !type.isAnnotatedWith(Internal.class)
                && type.getEnclosingClass().map(ArchitectureTest::isApi).orElse(true);
    }

    // The spark module is not on this class path.
    @Test
    void thePublicTypesAreThoseThatAreListed() throws IOException {
        assertThat(CLASSES.stream().filter(ArchitectureTest::isApi).map(JavaClass::getName))
                .containsExactlyInAnyOrderElementsOf(
                        Files.readAllLines(Fixtures.ROOT.resolve("config/public-types.txt")).stream()
                                .filter(name -> !name.contains(".spark."))
                                .toList());
    }

    @Test
    void theApiShowsNoInternalType() {
        CLASSES.stream()
                .filter(ArchitectureTest::isApi)
                .flatMap(type -> type.getMembers().stream())
                .filter(member ->
                        member.getModifiers().contains(JavaModifier.PUBLIC) && !member.isAnnotatedWith(Internal.class))
                .forEach(member -> assertThat(member.getAllInvolvedRawTypes())
                        .as(member.getFullName())
                        .allMatch(type -> !type.getName().startsWith("io.ratesmith.") || isApi(type)));
    }
}
