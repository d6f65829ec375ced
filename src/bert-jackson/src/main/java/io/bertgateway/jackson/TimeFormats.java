package io.bertgateway.jackson;

import com.fasterxml.jackson.annotation.JsonFormat;
import tools.jackson.databind.cfg.DateTimeFeature;
import tools.jackson.databind.cfg.MapperConfig;

/** Tells whether the user has chosen how dates and times look. */
final class TimeFormats {

	private TimeFormats() {
	}

	static boolean isCustom(JsonFormat.Value format, MapperConfig<?> config) {
		return format.hasShape() || format.hasPattern() || format.hasTimeZone()
				|| config.isEnabled(DateTimeFeature.WRITE_DATES_AS_TIMESTAMPS)
				|| config.isEnabled(DateTimeFeature.WRITE_DURATIONS_AS_TIMESTAMPS);
	}

}
