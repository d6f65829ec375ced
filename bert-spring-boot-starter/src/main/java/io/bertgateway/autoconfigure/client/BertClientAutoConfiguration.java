package io.bertgateway.autoconfigure.client;

import org.springframework.boot.autoconfigure.AutoConfiguration;

/**
 * Named BERT-RPC clients.
 */
@AutoConfiguration
public final class BertClientAutoConfiguration {

}
