package io.ratesmith.model;

import io.ratesmith.spi.Model;
import io.ratesmith.table.Source;

/**
 * Where a fitted model came from.
 *
 * @param model the name of its {@link Model}
 * @param spec what was fitted
 * @param input the data
 * @param rows how many rows entered the fit
 * @param version the version of Ratesmith that fitted it
 */
public record Provenance(String model, ModelSpec spec, Source input, long rows, String version) {}
