package io.bertgateway.autoconfigure.codec;

import java.util.function.Consumer;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.util.unit.DataSize;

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
		set("limits.max-message-size", this.limits.maxMessageSize.toBytes(), bounds::maxMessageSize);
		set("limits.max-depth", this.limits.maxDepth, bounds::maxDepth);
		set("limits.max-terms", this.limits.maxTerms, bounds::maxTerms);
		set("limits.max-integer-size", (int) Math.min(this.limits.maxIntegerSize.toBytes(), Integer.MAX_VALUE),
				bounds::maxIntegerSize);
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
	public static class MapperLimits {

		/**
		 * Largest body or streamed term, also after inflating. WebFlux buffers no more
		 * than spring.http.codecs.max-in-memory-size.
		 */
		private DataSize maxMessageSize = DataSize.ofMegabytes(32);

		/** Deepest nesting of containers. */
		private int maxDepth = 512;

		/** Most terms in one message. */
		private long maxTerms = 4000000;

		/** Size of the largest integer. */
		private DataSize maxIntegerSize = DataSize.ofKilobytes(64);

		public DataSize getMaxMessageSize() {
			return this.maxMessageSize;
		}

		public void setMaxMessageSize(DataSize maxMessageSize) {
			this.maxMessageSize = maxMessageSize;
		}

		public int getMaxDepth() {
			return this.maxDepth;
		}

		public void setMaxDepth(int maxDepth) {
			this.maxDepth = maxDepth;
		}

		public long getMaxTerms() {
			return this.maxTerms;
		}

		public void setMaxTerms(long maxTerms) {
			this.maxTerms = maxTerms;
		}

		public DataSize getMaxIntegerSize() {
			return this.maxIntegerSize;
		}

		public void setMaxIntegerSize(DataSize maxIntegerSize) {
			this.maxIntegerSize = maxIntegerSize;
		}

	}

}
