export { toCsv, toText, type TextOptions } from '@conelq/report/text';
