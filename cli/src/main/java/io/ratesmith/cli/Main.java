package io.ratesmith.cli;

import io.ratesmith.ConvergenceException;
import io.ratesmith.InputException;
import io.ratesmith.Ratesmith;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Words;
import io.ratesmith.io.CommandLines;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code ratesmith} command. */
@Internal
public final class Main {
    private static final int FAULT = 1;
    private static final int WRONG_INPUT = 2;
    private static final int NO_CONVERGENCE = 3;
    private static final List<String> COMMANDS = Stream.of(
                    "demo",
                    "inspect",
                    "init",
                    "price",
                    "explore",
                    "distribution",
                    "fit",
                    "select",
                    "predict",
                    "validate",
                    "compare",
                    "bands",
                    "credibility",
                    "impact",
                    "export",
                    "plugins",
                    "completion")
            .filter(name -> !name.equals("credibility") || Platform.hasCredibility())
            .toList();

    private Main() {}

    /** Runs one command and exits with its status. */
    public static void main(String[] arguments) {
        prepareJvm(List.of(arguments).contains("--verbose"));
        System.exit(run(arguments, new FileOutputStream(FileDescriptor.out), new FileOutputStream(FileDescriptor.err)));
    }

    // Logback and Guice's code generation each take longer to start than a small fit.
    static void prepareJvm(boolean verbose) {
        if (!verbose) {
            System.setProperty("slf4j.provider", "org.slf4j.helpers.NOP_FallbackServiceProvider");
            System.setProperty("slf4j.internal.verbosity", "WARN");
        }
        System.setProperty("guice_bytecode_gen_option", "DISABLED");
        System.setProperty("guice_include_stack_traces", "OFF");
        System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
        System.setProperty("picocli.disable.closures", "true");
    }

    /** Runs one command, and returns its exit status. Both streams receive UTF-8. */
    public static int run(String[] arguments, OutputStream out, OutputStream err) {
        Platform platform = Platform.starting();
        Console console = new Console(out, err);
        try {
            CommandLines.requireLegible(List.of(arguments));
            ParseResult parsed = commandLine(arguments, console).parseArgs(arguments);
            if (CommandLine.printHelpIfRequested(parsed)) {
                return 0;
            }
            if (!parsed.hasSubcommand()) {
                throw new ParameterException(parsed.commandSpec().commandLine(), "a command is missing.");
            }
            ((BaseCommand) parsed.subcommand().commandSpec().userObject()).execute(platform);
            return 0;
        } catch (ParameterException wrong) {
            return wrongCall(wrong, console);
        } catch (RuntimeException | LinkageError | OutOfMemoryError failure) {
            return failed(failure, console, List.of(arguments).contains("--verbose"));
        } finally {
            console.flush();
        }
    }

    private static CommandLine commandLine(String[] arguments, Console console) {
        CommandSpec root = CommandSpec.create().name("ratesmith").version("Ratesmith " + Ratesmith.version());
        root.usageMessage()
                .description("Prices non-life insurance. Start with: ratesmith demo")
                .footer("%nExit status: 0 done, 2 wrong input or call, 3 no convergence.");
        // Reading annotations takes time, so only the command that was asked for is set up.
        boolean named = arguments.length > 0 && COMMANDS.contains(arguments[0]);
        CommandLine commandLine = new CommandLine(root.mixinStandardHelpOptions(!named));
        for (String name : named ? List.of(arguments[0]) : COMMANDS) {
            commandLine.addSubcommand(name, command(name, console));
        }
        return commandLine
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setUsageHelpWidth(110)
                .setOut(console.out())
                .setErr(console.err());
    }

    private static BaseCommand command(String name, Console console) {
        return switch (name) {
            case "demo" -> new DemoCommand(console);
            case "inspect" -> new InspectCommand(console);
            case "init" -> new InitCommand(console);
            case "price" -> new PriceCommand(console);
            case "fit" -> new FitCommand(console);
            case "predict" -> new PredictCommand(console);
            case "credibility" -> new CredibilityCommand(console);
            case "explore" -> new ExploreCommand(console);
            case "distribution" -> new DistributionCommand(console);
            case "select" -> new SelectCommand(console);
            case "validate" -> new ValidateCommand(console);
            case "compare" -> new CompareCommand(console);
            case "bands" -> new BandsCommand(console);
            case "impact" -> new ImpactCommand(console);
            case "export" -> new ExportCommand(console);
            case "completion" -> new CompletionCommand(console, () -> commandLine(new String[0], console));
            default -> new PluginsCommand(console);
        };
    }

    private static int wrongCall(ParameterException wrong, Console console) {
        CommandLine commandLine = wrong.getCommandLine();
        console.error(String.valueOf(wrong.getMessage()));
        if (wrong instanceof UnmatchedArgumentException unmatched && unmatched.isUnknownOption()) {
            console.note(
                    Words.choices(
                                    unmatched.getUnmatched().get(0),
                                    commandLine.getCommandSpec().optionsMap().keySet()) + ".");
        }
        if (commandLine.getParent() == null) {
            commandLine.usage(console.err());
        } else {
            console.err().println("See " + commandLine.getCommandSpec().qualifiedName() + " --help.");
        }
        return WRONG_INPUT;
    }

    private static int failed(Throwable failure, Console console, boolean verbose) {
        if (verbose) {
            failure.printStackTrace(console.err());
        }
        if (failure instanceof InputException || failure instanceof ConvergenceException) {
            console.error(String.valueOf(failure.getMessage()));
            return failure instanceof InputException ? WRONG_INPUT : NO_CONVERGENCE;
        }
        if (failure instanceof OutOfMemoryError) {
            console.error("the " + Runtime.getRuntime().maxMemory() / (1 << 20) + " MB of memory ran out. Allow more,"
                    + " as with RATESMITH_JAVA_OPTS=-Xmx8g, or use fewer rows, columns or levels.");
            return WRONG_INPUT;
        }
        console.error("Ratesmith or a plugin failed: " + failure + ". Run again with --verbose, and report it.");
        return FAULT;
    }
}
