package io.bertgateway.app;

import java.util.regex.Pattern;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

/** Who may depend on whom. */
class ArchitectureTests {

	private static final JavaClasses PRODUCT = new ClassFileImporter()
		.withImportOption(
				(location) -> !location.matches(Pattern.compile(".*(/test-classes/|-tests\\.jar|/test/|/testing/).*")))
		.importPackages("io.bertgateway");

	@Test
	void modulesDependOnlyDownwards() {
		layeredArchitecture().consideringOnlyDependenciesInLayers()
			.layer("core")
			.definedBy("io.bertgateway.core..")
			.layer("jackson")
			.definedBy("io.bertgateway.jackson..")
			.layer("rpc")
			.definedBy("io.bertgateway.rpc..")
			.layer("spring")
			.definedBy("io.bertgateway.spring..")
			.layer("starter")
			.definedBy("io.bertgateway.autoconfigure..")
			.layer("app")
			.definedBy("io.bertgateway.app..")
			.whereLayer("jackson")
			.mayOnlyAccessLayers("core")
			.whereLayer("rpc")
			.mayOnlyAccessLayers("core")
			.whereLayer("spring")
			.mayOnlyAccessLayers("core", "jackson", "rpc")
			.whereLayer("app")
			.mayNotBeAccessedByAnyLayer()
			.check(PRODUCT);
	}

	@Test
	void theCoreNeedsNothingButJSpecify() {
		classes().that()
			.resideInAPackage("io.bertgateway.core..")
			.should()
			.onlyDependOnClassesThat()
			.resideInAnyPackage("io.bertgateway.core..", "java..", "org.jspecify..")
			.check(PRODUCT);
	}

	@Test
	void springStaysOutOfTheLibrariesAndBootOutOfSpring() {
		noClasses().that()
			.resideInAnyPackage("io.bertgateway.jackson..", "io.bertgateway.rpc..")
			.should()
			.dependOnClassesThat()
			.resideInAPackage("org.springframework..")
			.check(PRODUCT);
		noClasses().that()
			.resideInAPackage("io.bertgateway.spring..")
			.should()
			.dependOnClassesThat()
			.resideInAPackage("org.springframework.boot..")
			.check(PRODUCT);
	}

	@Test
	void aRequestNeverTurnsBack() {
		layeredArchitecture().consideringOnlyDependenciesInLayers()
			.layer("transport")
			.definedBy("..rpc.internal.transport", "..rpc.node.internal.listener")
			.layer("conversation")
			.definedBy("..rpc.internal.conversation")
			.layer("exchange")
			.definedBy("..rpc.internal.exchange")
			.layer("dispatcher")
			.definedBy("..rpc.internal.dispatch")
			.layer("module")
			.definedBy("..rpc.module", "..rpc.worker..", "..rpc.upstream..", "..spring.module")
			.whereLayer("transport")
			.mayNotBeAccessedByAnyLayer()
			.whereLayer("conversation")
			.mayOnlyBeAccessedByLayers("transport")
			.whereLayer("exchange")
			.mayOnlyBeAccessedByLayers("transport", "conversation")
			.whereLayer("dispatcher")
			.mayOnlyBeAccessedByLayers("transport", "conversation", "exchange")
			.check(PRODUCT);
	}

	@Test
	void packagesHaveNoCycles() {
		slices().matching("io.bertgateway.(**)").should().beFreeOfCycles().check(PRODUCT);
	}

	/** A nested type counts as its outermost class, and so does a sealed family. */
	@ParameterizedTest
	@ValueSource(strings = { "internal.protocol", "internal.flow", "internal.transport", "internal.conversation",
			"internal.exchange", "internal.dispatch", "node.internal" })
	void theEnginesClassesHaveNoCycles(String name) {
		String prefix = "io.bertgateway.rpc." + name + ".";
		slices().assignedFrom(new SliceAssignment() {

			@Override
			public SliceIdentifier getIdentifierOf(JavaClass type) {
				return type.getName().startsWith(prefix) ? SliceIdentifier.of(type.getName().replaceFirst("\\$.*", ""))
						: SliceIdentifier.ignore();
			}

			@Override
			public String getDescription() {
				return "the classes of " + name;
			}

		}).should().beFreeOfCycles().check(PRODUCT);
	}

	@Test
	void theEnginesPartsKnowOnlyTheirOwnJob() {
		noClasses().that()
			.resideInAnyPackage("..rpc.internal.conversation", "..rpc.internal.exchange", "..rpc.internal.dispatch",
					"..rpc.internal.protocol")
			.should()
			.dependOnClassesThat()
			.resideInAnyPackage("io.netty..", "reactor.netty..")
			.check(PRODUCT);
		noClasses().that()
			.resideInAPackage("..rpc.internal.flow")
			.should()
			.dependOnClassesThat()
			.resideInAPackage("..rpc.internal.protocol")
			.check(PRODUCT);
	}

	@Test
	void everyPackageIsNullMarked() {
		assertThat(PRODUCT).allMatch((type) -> type.getPackage().isAnnotatedWith(NullMarked.class));
	}

}
