/** The bundler puts in the file's text. */
declare module "*.html" {
  const markup: string;
  export default markup;
}
