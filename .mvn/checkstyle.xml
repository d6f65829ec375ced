<?xml version="1.0"?>
<!DOCTYPE module PUBLIC "-//Checkstyle//DTD Checkstyle Configuration 1.3//EN"
		"https://checkstyle.org/dtds/configuration_1_3.dtd">
<module name="Checker">
	<property name="charset" value="UTF-8"/>
	<module name="SuppressionSingleFilter">
		<property name="files" value="[\\/]src[\\/]test[\\/]"/>
		<property name="checks" value="JavadocPackage|MissingJavadocType|HideUtilityClassConstructor"/>
	</module>
	<module name="JavadocPackage"/>
	<module name="NewlineAtEndOfFile"/>
	<module name="FileLength">
		<property name="max" value="600"/>
	</module>
	<module name="TreeWalker">
		<module name="AvoidStarImport"/>
		<module name="RedundantImport"/>
		<module name="UnusedImports"/>
		<module name="IllegalImport">
			<property name="regexp" value="true"/>
			<property name="illegalPkgs" value="^sun\..*,^javax\.annotation$,^org\.springframework\.lang$"/>
			<property name="illegalClasses" value="^org\.junit\.jupiter\.api\.Disabled$"/>
		</module>
		<module name="NeedBraces"/>
		<module name="EmptyCatchBlock"/>
		<module name="EqualsHashCode"/>
		<module name="HideUtilityClassConstructor">
			<property name="ignoreAnnotatedBy" value="SpringBootApplication,Configuration,AutoConfiguration"/>
		</module>
		<module name="MissingJavadocType"/>
		<module name="ModifierOrder"/>
		<module name="MultipleVariableDeclarations"/>
		<module name="OneTopLevelClass"/>
		<module name="RequireThis">
			<property name="checkMethods" value="false"/>
			<property name="validateOnlyOverlapping" value="false"/>
		</module>
		<module name="SimplifyBooleanExpression"/>
		<module name="SimplifyBooleanReturn"/>
		<module name="StringLiteralEquality"/>
		<module name="TodoComment">
			<property name="format" value="\b(TO[D]O|FIX[M]E)\b"/>
		</module>
		<module name="UpperEll"/>
	</module>
</module>
