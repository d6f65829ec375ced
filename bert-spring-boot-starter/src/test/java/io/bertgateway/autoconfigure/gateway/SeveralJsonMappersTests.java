package io.bertgateway.autoconfigure.gateway;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import tools.jackson.databind.json.JsonMapper;

import io.bertgateway.autoconfigure.codec.BertCodecAutoConfiguration;
import io.bertgateway.jackson.BertMapper;

import static org.assertj.core.api.Assertions.assertThat;

class SeveralJsonMappersTests {

	@RegisterExtension
	final Warnings warnings = new Warnings();

	@Test
	void startUpSaysThatNoneIsFollowed() {
		new ApplicationContextRunner().withConfiguration(AutoConfigurations.of(BertCodecAutoConfiguration.class))
			.withBean("one", JsonMapper.class, JsonMapper::new)
			.withBean("other", JsonMapper.class, JsonMapper::new)
			.run((context) -> assertThat(context).hasSingleBean(BertMapper.class));
		assertThat(this.warnings.text()).contains("several JsonMapper beans", "@Primary");
	}

}
