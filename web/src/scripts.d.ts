declare module "*.mac" {
  const text: string;
  export default text;
}
