import { XMLParser, type X2jOptions } from 'fast-xml-parser';
import { LIMITS } from '../../app/model/limits.ts';

export type Element = { attributes?: Record<string, string>; '#text'?: string } & {
  [child: string]: Element[] | undefined;
};

/** A parser that gives every element the one form of `Element`, with its text unconverted. */
export const elementParser = (options: X2jOptions): XMLParser =>
  new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: '',
    attributesGroupName: 'attributes',
    alwaysCreateTextNode: true,
    parseTagValue: false,
    maxNestedTags: LIMITS.nesting.most,
    isArray: (_name, _path, _isLeaf, isAttribute): boolean => !isAttribute,
    ...options,
  });
