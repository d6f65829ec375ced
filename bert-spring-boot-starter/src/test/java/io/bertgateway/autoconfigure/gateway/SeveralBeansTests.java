package io.bertgateway.autoconfigure.gateway;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import tools.jackson.databind.json.JsonMapper;

import io.bertgateway.autoconfigure.codec.BertCodecAutoConfiguration;
import io.bertgateway.jackson.BertMapper;
import io.bertgateway.rpc.limits.RateStore;

import static org.assertj.core.api.Assertions.assertThat;

class SeveralBeansTests {

	@RegisterExtension
	final Warnings warnings = new Warnings();

	@Test
	void startUpSaysThatNoJsonMapperIsFollowed() {
		new ApplicationContextRunner().withConfiguration(AutoConfigurations.of(BertCodecAutoConfiguration.class))
			.withBean("one", JsonMapper.class, JsonMapper::new)
			.withBean("other", JsonMapper.class, JsonMapper::new)
			.run((context) -> assertThat(context).hasSingleBean(BertMapper.class));
		assertThat(this.warnings.text()).contains("several JsonMapper beans", "@Primary");
	}

	@Test
	void startUpSaysThatNoRateStoreIsUsed() {
		withTwoRateStores(false).run((context) -> assertThat(context).hasNotFailed());
		assertThat(this.warnings.text()).contains("several RateStore beans", "@Primary");
	}

	@Test
	void primaryRateStoreNeedsNoWarning() {
		withTwoRateStores(true).run((context) -> assertThat(context).hasNotFailed());
		assertThat(this.warnings.text()).doesNotContain("several");
	}

	private static ApplicationContextRunner withTwoRateStores(boolean primary) {
		return new ApplicationContextRunner()
			.withConfiguration(AutoConfigurations.of(BertGatewayAutoConfiguration.class))
			.withBean("one", RateStore.class, RateStore::local, (definition) -> definition.setPrimary(primary))
			.withBean("other", RateStore.class, RateStore::local);
	}

}
