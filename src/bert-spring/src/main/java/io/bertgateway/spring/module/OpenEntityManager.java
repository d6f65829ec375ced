package io.bertgateway.spring.module;

import java.util.Objects;
import java.util.function.Supplier;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.orm.jpa.EntityManagerFactoryUtils;
import org.springframework.orm.jpa.EntityManagerHolder;
import org.springframework.orm.jpa.support.OpenEntityManagerInViewInterceptor;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Keeps an entity manager open until the result is written, as open-in-view does. */
record OpenEntityManager(Supplier<EntityManagerFactory> factories) implements Surrounding {

	/** Follows the application's choice for its controllers, or else the property. */
	static Surrounding of(ApplicationContext context) {
		OpenEntityManagerInViewInterceptor interceptor = context
			.getBeanProvider(OpenEntityManagerInViewInterceptor.class)
			.getIfUnique();
		if (interceptor != null) {
			return new OpenEntityManager(() -> Objects.requireNonNull(interceptor.getEntityManagerFactory()));
		}
		boolean wanted = context.getEnvironment().getProperty("spring.jpa.open-in-view", Boolean.class, false);
		EntityManagerFactory factory = wanted ? context.getBeanProvider(EntityManagerFactory.class).getIfUnique()
				: null;
		return (factory != null) ? new OpenEntityManager(() -> factory) : NONE;
	}

	@Override
	public Runnable enter() {
		EntityManagerFactory factory = this.factories.get();
		EntityManager manager = factory.createEntityManager();
		TransactionSynchronizationManager.bindResource(factory, new EntityManagerHolder(manager));
		return () -> {
			TransactionSynchronizationManager.unbindResource(factory);
			EntityManagerFactoryUtils.closeEntityManager(manager);
		};
	}

}
