package io.ratesmith.cli;

import io.ratesmith.ConvergenceException;
import io.ratesmith.InputException;
import io.ratesmith.Ratesmith;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code ratesmith} command. */
@Command(
        name = "ratesmith",
        mixinStandardHelpOptions = true,
        description = "Prices non-life insurance. Start with: ratesmith demo",
        footer = "%nExit status: 0 done, 2 wrong input or call, 3 no convergence.")
public final class Main {
    private static final int FAULT = 1;
    private static final int WRONG_INPUT = 2;
    private static final int NO_CONVERGENCE = 3;
    private static final List<String> COMMANDS = List.of("demo", "price", "fit", "predict", "plugins");

    private Main() {}

    /** Runs one command and exits with its status. */
    public static void main(String[] arguments) {
        // Logback takes longer to start than a small fit, so it starts only when logs are wanted.
        if (!List.of(arguments).contains("--verbose")) {
            System.setProperty("slf4j.provider", "org.slf4j.helpers.NOP_FallbackServiceProvider");
            System.setProperty("slf4j.internal.verbosity", "WARN");
        }
        System.setProperty("guice_bytecode_gen_option", "DISABLED");
        System.setProperty("guice_include_stack_traces", "OFF");
        System.exit(run(arguments, new FileOutputStream(FileDescriptor.out), new FileOutputStream(FileDescriptor.err)));
    }

    /** Runs one command, and returns its exit status. Both streams receive UTF-8. */
    public static int run(String[] arguments, OutputStream out, OutputStream err) {
        Console console = new Console(out, err);
        boolean verbose = List.of(arguments).contains("--verbose");
        try {
            return commandLine(arguments, console, verbose).execute(arguments);
        } catch (OutOfMemoryError exhausted) {
            console.error("the " + Runtime.getRuntime().maxMemory() / (1 << 20) + " MB of memory ran out. Allow more,"
                    + " as with RATESMITH_JAVA_OPTS=-Xmx8g, or use fewer rows, columns or levels.");
            return WRONG_INPUT;
        } finally {
            console.flush();
        }
    }

    private static CommandLine commandLine(String[] arguments, Console console, boolean verbose) {
        CommandLine commandLine = new CommandLine(new Main());
        // Reading a command's annotations takes time, so only the one that was asked for is set up.
        boolean named = arguments.length > 0 && COMMANDS.contains(arguments[0]);
        for (String name : named ? List.of(arguments[0]) : COMMANDS) {
            commandLine.addSubcommand(name, command(name, console));
        }
        commandLine.getCommandSpec().version("Ratesmith " + Ratesmith.version());
        return commandLine
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setUsageHelpWidth(110)
                .setOut(console.out())
                .setErr(console.err())
                .setParameterExceptionHandler((wrong, unused) -> wrongCall(wrong, console))
                .setExecutionExceptionHandler((failure, unused, parsed) -> failed(failure, console, verbose));
    }

    private static Object command(String name, Console console) {
        return switch (name) {
            case "demo" -> new DemoCommand(console);
            case "price" -> new PriceCommand(console);
            case "fit" -> new FitCommand(console);
            case "predict" -> new PredictCommand(console);
            default -> new PluginsCommand(console);
        };
    }

    private static int wrongCall(ParameterException wrong, Console console) {
        CommandLine commandLine = wrong.getCommandLine();
        console.error(String.valueOf(wrong.getMessage()));
        UnmatchedArgumentException.printSuggestions(wrong, console.err());
        if (commandLine.getParent() == null) {
            commandLine.usage(console.err());
        } else {
            console.err().println("See " + commandLine.getCommandSpec().qualifiedName() + " --help.");
        }
        return WRONG_INPUT;
    }

    private static int failed(Exception failure, Console console, boolean verbose) {
        if (verbose) {
            failure.printStackTrace(console.err());
        }
        if (failure instanceof InputException || failure instanceof ConvergenceException) {
            console.error(String.valueOf(failure.getMessage()));
            return failure instanceof InputException ? WRONG_INPUT : NO_CONVERGENCE;
        }
        console.error("Ratesmith or a plugin failed: " + failure + ". Run again with --verbose, and report it.");
        return FAULT;
    }
}
