declare module '*.inp' {
  const text: string;
  export default text;
}

declare module '*.sh' {
  const text: string;
  export default text;
}

declare module '*.xyz' {
  const text: string;
  export default text;
}
