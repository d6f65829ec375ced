package io.bertgateway.autoconfigure.codec;

import org.springframework.boot.autoconfigure.AutoConfiguration;

/**
 * BERT converters.
 */
@AutoConfiguration
public final class BertCodecAutoConfiguration {

}
