/**
 * Compiled templates, by a digest of their text, so an edited template is never mistaken for its old self.
 * The build puts the built-in ones here, which saves loading Handlebars' compiler at each start.
 */
export const PRECOMPILED: ReadonlyMap<string, () => TemplateSpecification> = new Map();
