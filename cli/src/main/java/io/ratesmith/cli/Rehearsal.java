package io.ratesmith.cli;

import java.io.OutputStream;

/** Runs the common commands in a scratch folder, so that the launcher can archive the classes that they load. */
final class Rehearsal {
    private Rehearsal() {}

    /** The one argument is the folder. */
    public static void main(String[] arguments) {
        Main.prepareJvm(false);
        String folder = arguments[0];
        String policies = folder + "/policies.csv";
        String model = folder + "/model.json";
        String formula = "lapsed ~ zone * fuel + band(tenure, 1, 3) + factor(year) + log(power_kw)";
        run("demo", "--out", folder);
        run("price", folder + "/study.yaml", "--out", folder, "--where", "year == 2023", "--json");
        run("fit", policies, "--formula", formula, "--family", "poisson", "--exposure", "exposure", "--json");
        run("fit", policies, "--formula", formula, "--family", "binomial", "--where", "year == 2023", "--save", model);
        run("fit", policies, "--formula", "lapsed ~ s(driver_age) + te(tenure, power_kw)", "--where", "year == 2023");
        run("fit", policies, "--formula", "log(current_premium) ~ zone + tenure", "--tau", "0.8,0.81", "--json");
        run("validate", model, policies, "--where", "year == 2023");
        run("predict", model, policies, "--where", "year == 2023", "--se", "--out", folder + "/scored.csv");
    }

    private static void run(String... arguments) {
        Main.run(arguments, OutputStream.nullOutputStream(), System.err);
    }
}
