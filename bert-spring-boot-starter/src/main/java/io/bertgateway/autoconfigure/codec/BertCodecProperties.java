package io.bertgateway.autoconfigure.codec;

import java.util.function.Consumer;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;

import io.bertgateway.core.Dialect;
import io.bertgateway.core.Limits;
import io.bertgateway.jackson.BertMapper;

/** Settings of the auto-configured {@link BertMapper} and the converters that use it. */
@ConfigurationProperties("bert.codec")
public class BertCodecProperties {

	/** Whether WebFlux, Spring MVC, their clients and messaging get BERT converters. */
	private boolean convertersEnabled = true;

	/**
	 * Dialect that the mapper writes, and with it application/x-bert: bert, bert-v2,
	 * bertgate, erlang, elixir or browser.
	 */
	private String dialect = "bert";

	/** Level of zlib compression for what the mapper writes, from 0 (none) to 9. */
	private int compression;

	private final MapperLimits limits = new MapperLimits();

	public boolean isConvertersEnabled() {
		return this.convertersEnabled;
	}

	public void setConvertersEnabled(boolean convertersEnabled) {
		this.convertersEnabled = convertersEnabled;
	}

	public String getDialect() {
		return this.dialect;
	}

	public void setDialect(String dialect) {
		this.dialect = dialect;
	}

	public int getCompression() {
		return this.compression;
	}

	public void setCompression(int compression) {
		this.compression = compression;
	}

	public MapperLimits getLimits() {
		return this.limits;
	}

	void applyTo(BertMapper.Builder mapper) {
		mapper.dialect(Dialect.named(this.dialect)
			.orElseThrow(() -> new InvalidConfigurationPropertyValueException("bert.codec.dialect", this.dialect,
					"Use one of " + Dialect.builtIn() + ".")));
		Limits.Builder bounds = Limits.builder();
		set("compression", this.compression, mapper::compression);
		this.limits.applyTo(bounds);
		mapper.limits(bounds.build());
	}

	private static <T> void set(String key, T value, Consumer<T> setter) {
		try {
			setter.accept(value);
		}
		catch (IllegalArgumentException ex) {
			throw new InvalidConfigurationPropertyValueException("bert.codec." + key, value, ex.getMessage());
		}
	}

	/** Limits on what the mapper reads and writes. */
	public static class MapperLimits extends MessageLimitsProperties {

		void applyTo(Limits.Builder bounds) {
			set("limits.max-message-size", getMaxMessageSize().toBytes(), bounds::maxMessageSize);
			set("limits.max-depth", getMaxDepth(), bounds::maxDepth);
			set("limits.max-terms", getMaxTerms(), bounds::maxTerms);
			set("limits.max-integer-size", maxIntegerBytes(), bounds::maxIntegerSize);
		}

	}

}
