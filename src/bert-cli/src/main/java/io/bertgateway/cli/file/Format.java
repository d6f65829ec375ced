package io.bertgateway.cli.file;

import java.util.Locale;

import org.jspecify.annotations.Nullable;

import io.bertgateway.core.file.TermFileFormat;

/** The forms of input and output: a file format, or bytes spelled as text. */
enum Format {

	PLAIN(TermFileFormat.PLAIN), BERT2(TermFileFormat.BERT2), BERP(TermFileFormat.BERP),
	DISK_LOG(TermFileFormat.DISK_LOG), BASE64(null), HEX(null), BYTES(null);

	private final @Nullable TermFileFormat binary;

	Format(@Nullable TermFileFormat binary) {
		this.binary = binary;
	}

	/** Returns the file format, or null if this is a form of text. */
	@Nullable TermFileFormat binary() {
		return this.binary;
	}

	static @Nullable Format byExtension(String name) {
		return switch (name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT)) {
			case "bert", "bert1" -> PLAIN;
			case "bert2" -> BERT2;
			case "berp" -> BERP;
			case "log" -> DISK_LOG;
			default -> null;
		};
	}

	@Override
	public String toString() {
		return name().toLowerCase(Locale.ROOT).replace('_', '-');
	}

}
