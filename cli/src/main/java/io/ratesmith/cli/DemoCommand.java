package io.ratesmith.cli;

import io.ratesmith.Ratesmith;
import io.ratesmith.io.Demo;
import io.ratesmith.io.Dialect;
import io.ratesmith.io.StudyFile;
import java.nio.file.Path;
import java.util.function.Supplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Writes a simulated portfolio and a study for it, then prices it.")
final class DemoCommand extends PricingCommand {
    @Option(
            names = "--out",
            order = 1,
            paramLabel = "DIR",
            description = "The folder to write (default: ratesmith-demo).")
    Path out = Path.of("ratesmith-demo");

    DemoCommand(Console console) {
        super(console);
    }

    @Override
    void run(Supplier<Ratesmith> platform) {
        Path study = Demo.write(out);
        String remark = "This motor portfolio is simulated: no policy or claim in it is real.";
        console.note(remark);
        price(StudyFile.read(study).withDialect(onThreads(Dialect.DETECT)), platform.get(), out, remark);
        console.note("Next, edit " + study + " and run: ratesmith price " + study + " --out " + out);
    }
}
