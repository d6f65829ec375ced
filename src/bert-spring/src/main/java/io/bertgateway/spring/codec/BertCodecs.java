package io.bertgateway.spring.codec;

import org.springframework.http.codec.CodecConfigurer;
import org.springframework.http.codec.ServerCodecConfigurer;

/** Adds BERT to the codecs of a WebFlux server or a {@code WebClient}. */
public final class BertCodecs {

	private BertCodecs() {
	}

	/**
	 * Registers an encoder and a decoder so that they are used only where a BERT media
	 * type is named. The decoder follows the configurer's {@code maxInMemorySize}, if one
	 * is set.
	 */
	public static void register(CodecConfigurer configurer, BertEncoder encoder, BertDecoder decoder) {
		configurer.customCodecs().registerWithDefaultConfig(decoder, (config) -> {
			Integer size = config.maxInMemorySize();
			if (size != null) {
				decoder.setMaxInMemorySize(size);
			}
		});
		configurer.customCodecs()
			.register((configurer instanceof ServerCodecConfigurer)
					? new LastChoiceWriter(encoder, configurer::getWriters) : encoder);
	}

}
