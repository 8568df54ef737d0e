const outputFile = process.env.TEST_RESULTS;

/** CI counts the tests from a JSON report. */
export const reporters = outputFile ? ['default', ['json', { outputFile }]] : ['default'];
